import { parseLooseDate, type PeriodContext } from '@counterfoil/calendar';
import type { WrittenAmount } from '@counterfoil/money';
import { InputError, Pattern, quoted } from '@counterfoil/text';
import { DateValue, type Value } from './value';

export type Expression =
  | { type: 'literal'; value: Value }
  /** A variable is a call without arguments. */
  | { type: 'call'; name: string; args: Expression[] }
  | { type: 'unary'; operator: '-' | '!'; operand: Expression }
  | { type: 'binary'; operator: string; left: Expression; right: Expression }
  | { type: 'choice'; condition: Expression; ifTrue: Expression; ifFalse: Expression };

export interface ExpressionContext extends PeriodContext {
  /** Reads an amount literal, by the number syntax of the journal that the expression is in. */
  scanAmount(text: string, offset: number): WrittenAmount | undefined;
}

export const nestingMax = 100;
const expressionLengthMax = 4_000;

/** Binary operators from the loosest to the tightest. */
const levels = [/\|\|?|or\b/y, /&&?|and\b/y, /==|!=|=~|!~|<=|>=|<|>/y, /[-+]/y, /[*/]|div\b/y];
const synonyms = new Map(Object.entries({ or: '|', '||': '|', and: '&', '&&': '&', div: '/' }));
const keywords = /(and|or|div|if|else)\b/y;

export function parseExpression(text: string, context: ExpressionContext): Expression {
  const parser = new ExpressionParser(text, 0, context);
  const expression = parser.expression();
  parser.expectEnd();
  return expression;
}

/** Reads the parenthesised expression that starts at `offset`. */
export function scanParenthesised(
  text: string,
  offset: number,
  context: ExpressionContext,
): { expression: Expression; end: number } {
  const parser = new ExpressionParser(text, offset, context);
  return { expression: parser.operand(), end: parser.offset };
}

class ExpressionParser {
  private depth = 0;

  constructor(
    private readonly text: string,
    public offset: number,
    private readonly context: ExpressionContext,
  ) {
    if (text.length > expressionLengthMax) this.fail(`it is longer than ${expressionLengthMax} characters`);
  }

  expression(): Expression {
    const first = this.binary(0);
    if (this.take(/\?/y)) {
      const ifTrue = this.nested(() => this.expression());
      this.expect(/:/y, ':');
      return { type: 'choice', condition: first, ifTrue, ifFalse: this.nested(() => this.expression()) };
    }
    if (!this.take(/if\b/y)) return first;
    const condition = this.binary(0);
    const ifFalse: Expression = this.take(/else\b/y)
      ? this.nested(() => this.expression())
      : { type: 'literal', value: null };
    return { type: 'choice', condition, ifTrue: first, ifFalse };
  }

  operand(): Expression {
    const prefix = this.take(/-|!|not\b/y);
    if (prefix) {
      return {
        type: 'unary',
        operator: prefix[0] === '-' ? '-' : '!',
        operand: this.nested(() => this.operand()),
      };
    }
    if (this.take(/\(/y)) {
      const inner = this.nested(() => this.expression());
      this.expect(/\)/y, ')');
      return inner;
    }
    const value = this.literal();
    if (value !== undefined) return { type: 'literal', value };
    const name = this.take(/[A-Za-z_]\w*/y)?.[0] ?? this.fail('a value is missing');
    return { type: 'call', name, args: this.take(/\(/y) ? this.argumentList() : [] };
  }

  expectEnd(): void {
    if (!this.take(/$/y)) this.fail(`${quoted(this.text.slice(this.offset))} is unexpected`);
  }

  private binary(level: number): Expression {
    const operators = levels[level];
    if (operators === undefined) return this.operand();
    let left = this.binary(level + 1);
    for (let match = this.take(operators); match; match = this.take(operators)) {
      left = {
        type: 'binary',
        operator: synonyms.get(match[0]) ?? match[0],
        left,
        right: this.binary(level + 1),
      };
    }
    return left;
  }

  private literal(): Value | undefined {
    const text = this.take(/"([^"]*)"|'([^']*)'/y);
    if (text) return text[1] ?? text[2] ?? '';
    const pattern = this.take(/\/((?:\\.|[^/\\])*)\//y);
    if (pattern) return new Pattern((pattern[1] ?? '').replaceAll('\\/', '/'));
    const date = this.take(/\[([^\]]*)\]/y);
    if (date) return new DateValue(parseLooseDate(date[1] ?? '', this.context));
    const truth = this.take(/(true|false)\b/y);
    if (truth) return truth[0] === 'true';
    if (!this.take(/\{/y)) return this.amount();
    const braced = this.amount() ?? this.fail('an amount is missing');
    this.expect(/\}/y, '}');
    return braced;
  }

  private amount(): Value | undefined {
    // In `rate - 1`, `rate` is a name; in `USD 1` it is a commodity. In `1 and x`, `and` is an operator.
    if (this.peek(/[A-Za-z_]\w*\s*[-+(]|[a-z_]+\d/y)) return undefined;
    const number = this.peek(/[\d.,]+\s+/y)?.[0] ?? '';
    keywords.lastIndex = this.offset + number.length;
    const visible = keywords.test(this.text) ? this.text.slice(0, this.offset + number.length) : this.text;
    const written = this.context.scanAmount(visible, this.offset);
    if (written !== undefined) this.offset = written.end;
    return written?.amount;
  }

  private argumentList(): Expression[] {
    const args: Expression[] = [];
    if (this.take(/\)/y)) return args;
    do args.push(this.nested(() => this.expression()));
    while (this.take(/,/y));
    this.expect(/\)/y, ')');
    return args;
  }

  private nested(parse: () => Expression): Expression {
    if (++this.depth > nestingMax) this.fail(`it nests more than ${nestingMax} deep`);
    const expression = parse();
    this.depth--;
    return expression;
  }

  private peek(token: RegExp): RegExpExecArray | null {
    while (/\s/.test(this.text.charAt(this.offset))) this.offset++;
    token.lastIndex = this.offset;
    return token.exec(this.text);
  }

  private take(token: RegExp): RegExpExecArray | null {
    const match = this.peek(token);
    if (match) this.offset += match[0].length;
    return match;
  }

  private expect(token: RegExp, name: string): void {
    if (!this.take(token)) this.fail(`"${name}" is missing`);
  }

  private fail(cause: string): never {
    throw new InputError(`cannot read the expression ${quoted(this.text)}: ${cause}`);
  }
}
