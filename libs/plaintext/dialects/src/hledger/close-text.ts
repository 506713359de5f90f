/** `close`: transactions that empty accounts, fill them again, or state their balances. */
import { posix } from 'node:path';
import { addDays, laterOf } from '@counterfoil/calendar';
import type { Annotations, Posting } from '@counterfoil/ledger';
import { InputError, quoted } from '@counterfoil/text';
import { entryText, shownPrice } from './entry-text';
import type { Report } from './report';
import type { Request } from './request';
import { carriedBalances, carryingPostings } from './tables/closing';

const usualEquity = 'equity:opening/closing balances';

/** The kinds of transaction. Those that close stand on the last day, and the others on the first of the next period. */
const kinds = {
  close: { description: 'closing balances', side: 'close' },
  open: { description: 'opening balances', side: 'open' },
  assert: { description: 'assert balances', side: 'close' },
  assign: { description: 'assign balances', side: 'open' },
  retain: { description: 'retain earnings', side: 'close' },
} as const;
type Kind = keyof typeof kinds;

const modeOf = (request: Request): 'clopen' | 'assert' | 'assign' | 'retain' | undefined =>
  request.lastOf('clopen', 'assert', 'assign', 'retain');

/** A mode has its usual accounts, unless the query names others. */
export function closeQuery(request: Request): string[] {
  const [mode, { words }] = [modeOf(request), request.line];
  const namesAccounts = words.some(
    (word) => !/^(not:|(date2?|cur|amt|status|real|depth|desc|payee|note|code):)/.test(word),
  );
  return mode === undefined || namesAccounts ? words : [...words, mode === 'retain' ? 'type:RX' : 'type:AL'];
}

export async function closeText(report: Report): Promise<string> {
  const { request, selection, amounts } = report;
  const opening = selection.range.end ?? laterOf(request.today, (await selection.source.span())?.end);
  const balances = await carriedBalances(
    selection,
    opening,
    request.has('show-costs') ? (posting, entry) => shownPrice(posting, entry, amounts) : () => undefined,
    report.declaredAccounts,
  );
  const sign = request.value('assertion-type') ?? '=';
  if (!/^==?\*?$/.test(sign))
    throw new InputError(`--assertion-type takes =, ==, =* or ==*, not ${quoted(sign)}`);
  const strength = {
    ...(sign.startsWith('==') && { sole: true as const }),
    ...(sign.endsWith('*') && { inclusive: true as const }),
  };
  const style = request.has('interleaved')
    ? 'interleaved'
    : request.has('explicit')
      ? 'explicit'
      : 'inferred';
  const texts = kindsOf(request).map((kind) => {
    const { side, description } = kinds[kind];
    const equity =
      request.value(`${side}-acct`) ??
      request.value(side === 'close' ? 'open-acct' : 'close-acct') ??
      (kind === 'retain' ? 'equity:retained earnings' : usualEquity);
    const states = kind === 'assert' || kind === 'assign';
    const carried = carryingPostings(balances, {
      closes: side === 'close' && !states,
      equity,
      style: states ? 'inferred' : style,
    });
    const postings = (states ? stated(carried, kind) : carried).map((posting) => ({
      ...posting,
      assertion: posting.assertion && { ...amounts.padded(posting.assertion), ...strength },
    }));
    const heading = {
      date: side === 'close' ? addDays(opening, -1) : opening,
      description: request.value(`${side}-desc`) ?? description,
    };
    return entryText({ ...heading, ...tagOf(kind, report), postings }, amounts, false);
  });
  return texts.join('');
}

function kindsOf(request: Request): Kind[] {
  const mode = modeOf(request);
  if (mode !== undefined) return mode === 'clopen' ? ['close', 'open'] : [mode];
  const asked = (['close', 'open'] as const).filter((side) => request.has(side));
  return asked.length > 0 ? asked : ['close', 'open'];
}

/** Opening postings that move nothing, or leave their amounts to the balances that they state. */
function stated(opening: Posting[], kind: Kind): Posting[] {
  const lines = opening.flatMap(({ account, amount, assertion }): Posting[] =>
    assertion === undefined
      ? []
      : [
          {
            account,
            assertion,
            amount: { ...amount, quantity: '0' },
            ...(kind === 'assign' && { assigned: true }),
          },
        ],
  );
  return kind === 'assign' ? [...lines, ...opening.slice(-1)] : lines;
}

/** Its value is usually the name of next year's file: 2026 for 2025.journal. */
function tagOf(kind: Kind, { request, input }: Report): Annotations {
  const mode = modeOf(request);
  const given = request.value(mode ?? kind);
  if (mode === undefined && !given) return {};
  const { name } = posix.parse(input.file?.source.journal.paths[0] ?? '');
  const next = /\d/.test(name) ? name.replace(/\d{1,9}/, (digits) => String(Number(digits) + 1)) : '';
  return { note: `${mode ?? 'clopen'}:${given || next}` };
}
