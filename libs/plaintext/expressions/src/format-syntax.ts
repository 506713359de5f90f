/** Ledger's format strings: text with `%[-][MIN][.MAX](EXPRESSION)` fields. */
import { alignLeft, displayWidth, InputError, quoted } from '@counterfoil/text';
import type { Environment } from './environment';
import {
  parseExpression,
  scanBracketed,
  unescaped,
  type Expression,
  type ExpressionContext,
} from './expression-syntax';
import { shorten } from './shorten';
import type { Value } from './value';

export interface FormatField {
  expression: Expression;
  source: string;
  left: boolean;
  min: number;
  max: number;
}

const widthMax = 10_000;

const letters: Record<string, string> = {
  a: 'account',
  A: 'account',
  b: 'beg_line',
  B: 'beg_pos',
  C: 'code ? "(" + code + ") " : ""',
  d: 'format_date(date) + (aux_date ? "=" + format_date(aux_date) : "")',
  D: 'date',
  e: 'end_line',
  E: 'end_pos',
  N: 'note',
  P: 'payee',
  S: 'filename',
  X: 'cleared ? "* " : ""',
  Y: 'xact.cleared ? "* " : ""',
};

export class ParsedFormat {
  readonly parts: (string | FormatField)[] = [];

  /** `%$1` and so on repeat the fields of `template`. */
  constructor(
    private readonly text: string,
    private readonly context: ExpressionContext,
    private readonly template?: ParsedFormat,
  ) {
    const token = /((?:\\.|[^%])+)|%%|%(-?)(\d*)(?:\.(\d+))?/sy;
    for (let match = token.exec(text); match !== null; match = token.exec(text)) {
      const [whole, literal, dash, min = '', max] = match;
      if (literal !== undefined || whole === '%%')
        this.parts.push(literal === undefined ? '%' : unescaped(literal));
      else
        token.lastIndex = this.addField(token.lastIndex, {
          left: dash === '-',
          min: Number(min || (max ?? 0)),
          max: Number(max ?? 0),
        });
    }
  }

  fill({ display, truncation }: Environment, valueOf: (field: Expression) => Value): string {
    let rendered = '';
    for (const part of this.parts) {
      if (typeof part === 'string') {
        rendered += part;
        continue;
      }
      const value = valueOf(part.expression);
      const text =
        part.min > 0 ? display.justify(value, { width: part.min, right: !part.left }) : display.text(value);
      rendered +=
        part.max > 0 && displayWidth(text) > part.max
          ? shorten(text, part.max, truncation)
          : alignLeft(text, part.min);
    }
    return rendered;
  }

  /** Returns the offset after the field. */
  private addField(offset: number, layout: Pick<FormatField, 'left' | 'min' | 'max'>): number {
    const { text, context } = this;
    if (Math.max(layout.min, layout.max) > widthMax) this.fail(`a field may be at most ${widthMax} wide`);
    const add = (source: string, end: number, field = layout): number => {
      this.parts.push({ ...field, source, expression: parseExpression(source, context) });
      return end;
    };
    const asAmount = (source: string, end: number): number =>
      add(`justify(scrub((${source})), ${layout.min}, ${layout.max || -1}, ${!layout.left}, color)`, end, {
        left: false,
        min: 0,
        max: 0,
      });
    const sign = text.charAt(offset);
    if (sign === '(' || sign === '{') {
      const { end } = scanBracketed(text, offset, context);
      return (sign === '(' ? add : asAmount)(text.slice(offset + 1, end - 1), end);
    }
    if (sign === '[' && text.includes(']', offset)) {
      const end = text.indexOf(']', offset);
      return add(`format_datetime(date, ${JSON.stringify(text.slice(offset + 1, end))})`, end + 1);
    }
    if (sign === '$') {
      const fields = this.template?.parts.filter((part) => typeof part !== 'string') ?? [];
      this.parts.push(
        fields[parseInt(text.charAt(offset + 1), 16) - 1] ??
          this.fail('"%$" needs the number of a field before "%/"'),
      );
      return offset + 2;
    }
    if (sign === 't' || sign === 'T')
      return asAmount(sign === 't' ? 'display_amount' : 'display_total', offset + 1);
    return add(letters[sign] ?? this.fail(`"%${sign}" means nothing`), offset + 1);
  }

  private fail(cause: string): never {
    throw new InputError(`cannot read the format ${quoted(this.text)}: ${cause}`);
  }
}
