import { parseLooseDate, type PeriodContext } from '@counterfoil/calendar';
import type { WrittenAmount } from '@counterfoil/money';
import { InputError, Pattern, quoted } from '@counterfoil/text';
import { DateValue, type Value } from './value';

export type Expression =
  | { type: 'literal'; value: Value }
  | { type: 'name'; name: string }
  | { type: 'call'; callee: Expression; args: Expression[] }
  | { type: 'member'; owner: Expression; member: Expression }
  | { type: 'unary'; operator: '-' | '!'; operand: Expression }
  | { type: 'binary'; operator: string; left: Expression; right: Expression }
  | { type: 'choice'; condition: Expression; ifTrue: Expression; ifFalse: Expression }
  /** `a, b` makes a sequence; `a; b` gives the last value. */
  | { type: 'list' | 'steps'; items: Expression[] }
  | { type: 'lambda'; parameters: string[]; body: Expression }
  | { type: 'define'; name: string; body: Expression };

export interface ExpressionContext extends PeriodContext {
  /** Reads an amount literal, by the number syntax of the journal that the expression is in. */
  scanAmount(text: string, offset: number): WrittenAmount | undefined;
  /** Hears every name that is used. */
  onName?(name: string): void;
}

export const nestingMax = 100;
const expressionLengthMax = 4_000;

/** Binary operators from the loosest to the tightest. */
const levels = [/\|\|?|or\b/y, /&&?|and\b/y, /==~|==|!=|=~|!~|<=|>=|<|>/y, /\+|-(?!>)/y, /[*/]|div\b/y];
const synonyms = new Map(Object.entries({ or: '|', '||': '|', and: '&', '&&': '&', div: '/' }));
const keywords = /(and|or|div|if|else)\b/y;
const nothing: Expression = { type: 'literal', value: null };

export function parseExpression(text: string, context: ExpressionContext): Expression {
  const parser = new ExpressionParser(text, 0, context);
  const expression = parser.steps();
  parser.expectEnd();
  return expression;
}

/** Reads the expression between the bracket at `offset` and its partner. */
export function scanBracketed(
  text: string,
  offset: number,
  context: ExpressionContext,
): { expression: Expression; end: number } {
  const parser = new ExpressionParser(text, offset + 1, context);
  const expression = parser.steps();
  if (text[offset] === '{') parser.expect(/\}/y, '}');
  else parser.expect(/\)/y, ')');
  return { expression, end: parser.offset };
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

  steps(): Expression {
    const items = [this.definition()];
    while (this.take(/;/y) && !this.peek(/\)|$/y)) items.push(this.definition());
    return items.length > 1 ? { type: 'steps', items } : (items[0] ?? nothing);
  }

  expectEnd(): void {
    if (!this.take(/$/y)) this.fail(`${quoted(this.text.slice(this.offset))} is unexpected`);
  }

  expect(token: RegExp, name: string): void {
    if (!this.take(token)) this.fail(`"${name}" is missing`);
  }

  private definition(): Expression {
    const left = this.lambda();
    if (!this.take(/=/y)) return left;
    const body = this.nested(() => this.lambda());
    if (left.type === 'name') return { type: 'define', name: left.name, body };
    if (left.type !== 'call' || left.callee.type !== 'name')
      this.fail('only a name or a function can be defined');
    return {
      type: 'define',
      name: left.callee.name,
      body: { type: 'lambda', parameters: this.names(left.args), body },
    };
  }

  private lambda(): Expression {
    const items = this.items();
    if (!this.take(/->/y)) return items.length > 1 ? { type: 'list', items } : (items[0] ?? nothing);
    return { type: 'lambda', parameters: this.names(items), body: this.nested(() => this.choice()) };
  }

  private items(): Expression[] {
    const items = [this.choice()];
    while (this.take(/,/y) && !this.peek(/\)/y)) items.push(this.choice());
    return items;
  }

  private names(items: Expression[]): string[] {
    const flat = items.flatMap((item) => (item.type === 'list' ? item.items : item));
    return flat.map((item) => (item.type === 'name' ? item.name : this.fail('a parameter must be a name')));
  }

  private choice(): Expression {
    const first = this.binary(0);
    const branch = (): Expression => this.nested(() => this.choice());
    if (this.take(/\?/y)) {
      const ifTrue = branch();
      this.expect(/:/y, ':');
      return { type: 'choice', condition: first, ifTrue, ifFalse: branch() };
    }
    if (!this.take(/if\b/y)) return first;
    return {
      type: 'choice',
      condition: this.binary(0),
      ifTrue: first,
      ifFalse: this.take(/else\b/y) ? branch() : nothing,
    };
  }

  private binary(level: number): Expression {
    const operators = levels[level];
    if (operators === undefined) return this.unary();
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

  private unary(): Expression {
    const prefix = this.take(/-|!|not\b/y);
    if (prefix)
      return {
        type: 'unary',
        operator: prefix[0] === '-' ? '-' : '!',
        operand: this.nested(() => this.unary()),
      };
    let owner = this.call();
    while (this.take(/\./y)) owner = { type: 'member', owner, member: this.call() };
    return owner;
  }

  private call(): Expression {
    let callee = this.term();
    while (callee.type !== 'literal' && this.take(/\(/y)) {
      callee = { type: 'call', callee, args: this.peek(/\)/y) ? [] : this.nested(() => this.items()) };
      this.expect(/\)/y, ')');
    }
    return callee;
  }

  private term(): Expression {
    if (this.take(/\(/y)) {
      const inner = this.nested(() => this.steps());
      this.expect(/\)/y, ')');
      return inner;
    }
    const value = this.literal();
    if (value !== undefined) return { type: 'literal', value };
    const name = this.take(/[A-Za-z_]\w*/y)?.[0] ?? this.fail('a value is missing');
    this.context.onName?.(name);
    return { type: 'name', name };
  }

  private literal(): Value | undefined {
    const text = this.take(/"((?:\\.|[^"\\])*)"|'((?:\\.|[^'\\])*)'/sy);
    if (text) return unescaped(text[1] ?? text[2] ?? '');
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
    if (this.peek(/[A-Za-z_]\w*(\s*[+(]|\s*-\s|-)|[a-z_]+\d/y)) return undefined;
    const number = this.peek(/[\d.,]+\s+/y)?.[0] ?? '';
    keywords.lastIndex = this.offset + number.length;
    const visible = keywords.test(this.text) ? this.text.slice(0, this.offset + number.length) : this.text;
    const written = this.context.scanAmount(visible, this.offset);
    if (written === undefined) return undefined;
    this.offset = written.end;
    const price =
      this.take(/\{(?=[^}]*\d)/y) &&
      (this.context.scanAmount(this.text, this.offset) ?? this.fail("a lot's price is missing"));
    if (!price) return written.amount;
    this.offset = price.end;
    this.expect(/\}/y, '}');
    return { ...written.amount, lot: { price: price.amount } };
  }

  private nested<Result>(parse: () => Result): Result {
    if (++this.depth > nestingMax) this.fail(`it nests more than ${nestingMax} deep`);
    const result = parse();
    this.depth--;
    return result;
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

  private fail(cause: string): never {
    throw new InputError(`cannot read the expression ${quoted(this.text)}: ${cause}`);
  }
}

const escapes: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

export function unescaped(text: string): string {
  return text.replace(/\\(.)/gs, (_, letter: string) => escapes[letter] ?? letter);
}
