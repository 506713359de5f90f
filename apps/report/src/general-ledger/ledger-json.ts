import type { GeneralLedgerAnswer, GeneralLedgerRow } from '@counterfoil/contract';
import type { LedgerPart, LedgerPlace } from '@counterfoil/reports';

/** The text of an object without its closing brace, so that more fields can follow. */
const unclosed = (fields: object): string => JSON.stringify(fields).slice(0, -1);

/** A `GeneralLedgerAnswer` in pieces. */
export async function* ledgerJson(
  heading: Omit<GeneralLedgerAnswer, 'accounts' | 'next'>,
  parts: AsyncIterable<LedgerPart<GeneralLedgerRow>>,
  cursorOf: (place: LedgerPlace) => string,
): AsyncIterable<string> {
  let text = `${unclosed(heading)},"accounts":[`;
  let [accounts, hasRows, isOpen] = [0, false, false];
  let cursor: string | null = null;
  for await (const { section, lines, sums, next } of parts) {
    if (!isOpen) text += `${accounts++ > 0 ? ',' : ''}${unclosed(section)},"rows":[`;
    if (lines.length > 0) text += `${hasRows ? ',' : ''}${JSON.stringify(lines).slice(1, -1)}`;
    if (sums !== undefined) text += `],${JSON.stringify(sums).slice(1)}`;
    isOpen = sums === undefined;
    hasRows = isOpen && (hasRows || lines.length > 0);
    if (next !== undefined) cursor = cursorOf(next);
    yield text;
    text = '';
  }
  yield `${text}${isOpen ? ']}' : ''}],"next":${JSON.stringify(cursor)}}`;
}
