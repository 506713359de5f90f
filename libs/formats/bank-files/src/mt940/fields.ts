/** The tagged fields of SWIFT messages, without their envelopes. */
import { numberedLines } from '../statement';

export interface Field {
  tag: string;
  line: number;
  /** What follows the tag, then each further line. */
  texts: string[];
}

const tagged = /^\s*:(13D?|2[01]|25P?|28[CD]?|32A|34F|6[02][FM]?|6[145]|86|90[CD]|NS):(.*)$/is;
const headingTags = /^(13|21|25|28|32|34)/;
const endOfMessage = /^(-(\}.*|XXX)?|\$|\{1:.*)\s*$/s;
const continuationsMax = 100;

export function* fieldsOf(text: string): Iterable<Field> {
  let field: Field | undefined;
  let isAmongLines = false;
  for (const { line, text: written } of numberedLines(text.replace(/\{4:(?=:)|@@(?=:\d\d|-)/g, '\n'))) {
    const [, tag, rest = ''] = tagged.exec(written) ?? [];
    // A time of day can wrap so that a line of text starts like the tag of a heading.
    const isText = tag === undefined || (isAmongLines && field?.tag === '86' && isWrappedTime(tag, rest));
    if (isText && !endOfMessage.test(written)) {
      if (field !== undefined && field.texts.length < continuationsMax && written.trim() !== '')
        field.texts.push(written);
      continue;
    }
    if (field !== undefined) yield field;
    field = isText ? undefined : { tag: tag.toUpperCase(), line, texts: [rest] };
    if (field?.tag === '61') isAmongLines = true;
    else if (field?.tag !== '86' && field?.tag !== 'NS') isAmongLines = false;
  }
  if (field !== undefined) yield field;
}

const isWrappedTime = (tag: string, rest: string): boolean =>
  headingTags.test(tag) || (tag === '20' && /^[0-5]\d(?![\dA-Z])/.test(rest));
