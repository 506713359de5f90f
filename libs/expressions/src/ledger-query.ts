/** Ledger's query language: account patterns, `@payee`, `#code`, `=note`, `%tag=value`, `expr`, and/or/not. */
import { InputError, Pattern, quoted } from '@counterfoil/text';
import type { Scope } from './evaluate';
import { nestingMax, parseExpression, type ExpressionContext } from './expression-syntax';
import { allOf, everything, type Filter } from './filter';

type Field = 'account' | 'payee' | 'code' | 'note' | 'tag';
type Token = { kind: 'operator' | 'term' | 'expression'; text: string };

export interface QueryContext extends ExpressionContext {
  /** Names that an `expr` term can use besides those of the posting. */
  scope?: Scope;
}

const operatorWords = new Map(
  Object.entries({ and: '&', or: '|', not: '!', payee: '@', desc: '@', code: '#', note: '=' }).concat(
    Object.entries({ tag: '%', meta: '%', data: '%' }),
  ),
);
const fields = new Map<string, Field>([
  ['@', 'payee'],
  ['#', 'code'],
  ['=', 'note'],
  ['%', 'tag'],
]);
const unsupportedWords = ['show', 'only', 'bold', 'for', 'since', 'until'];

/** A query is one string, or a command line's arguments, in which a space is part of a pattern. */
export function parseLedgerQuery(query: string | string[], context: QueryContext): Filter {
  const tokens = tokenize(query);
  if (tokens.length === 0) return everything;
  const parser = new QueryParser(tokens, context);
  const filter = parser.alternatives('account');
  if (tokens.length > 0) throw new InputError('the query has a ")" too many');
  return filter;
}

function tokenize(query: string | string[]): Token[] {
  const isOneString = typeof query === 'string';
  const shape = isOneString
    ? /\s*(?:\/((?:\\.|[^/\\])*)\/|"([^"]*)"|'([^']*)'|([()&|!@#%=])|([^\s()&|!@#%=]+))/y
    : /\s*(?:\/((?:\\.|[^/\\])*)\/|"([^"]*)"|'([^']*)'|([()&|!@#%=])|([^()&|!@#%=]+))/y;
  const tokens: Token[] = [];
  let awaitsExpression = false;
  for (const argument of isOneString ? [query] : query) {
    let rest = argument.trim();
    while (rest !== '') {
      shape.lastIndex = 0;
      const [whole = rest, slashed, doubled, single, operator, word] = shape.exec(rest) ?? [];
      if (awaitsExpression) {
        const inQuotes = isOneString ? (doubled ?? single) : undefined;
        tokens.push({ kind: 'expression', text: inQuotes ?? rest });
        rest = inQuotes === undefined ? '' : rest.slice(whole.length);
        awaitsExpression = false;
        continue;
      }
      rest = rest.slice(whole.length);
      const symbol = operator ?? operatorWords.get(word ?? '');
      if (word === 'expr') awaitsExpression = true;
      else if (symbol !== undefined) tokens.push({ kind: 'operator', text: symbol });
      else
        tokens.push({
          kind: 'term',
          text: slashed?.replaceAll('\\/', '/') ?? doubled ?? single ?? plain(word),
        });
    }
  }
  if (awaitsExpression) throw new InputError('the query ends after "expr"');
  return tokens;
}

function plain(word = ''): string {
  if (unsupportedWords.includes(word))
    throw new InputError(`the query keyword ${quoted(word)} is not supported`);
  if (/^["'/]/.test(word))
    throw new InputError(`the query does not close the ${word.charAt(0)} in ${quoted(word)}`);
  return word;
}

class QueryParser {
  private depth = 0;

  constructor(
    private readonly tokens: Token[],
    private readonly context: QueryContext,
  ) {}

  /** Terms side by side are alternatives, like those joined by `or`. */
  alternatives(field: Field): Filter {
    const filters = [this.conjunction(field)];
    while (this.tokens.length > 0 && !this.nextIs(')')) {
      this.accept('|');
      filters.push(this.conjunction(field));
    }
    return { type: 'any', filters };
  }

  private conjunction(field: Field): Filter {
    const filters = [this.term(field)];
    while (this.accept('&')) filters.push(this.term(field));
    return allOf(filters);
  }

  private term(field: Field): Filter {
    const token = this.tokens.shift();
    if (token === undefined) throw new InputError('the query ends where a pattern should follow');
    if (token.kind === 'term') return this.match(field, new Pattern(token.text));
    if (token.kind === 'expression') {
      return {
        type: 'expression',
        expression: parseExpression(token.text, this.context),
        scope: this.context.scope,
      };
    }
    if (++this.depth > nestingMax) throw new InputError(`the query nests more than ${nestingMax} deep`);
    const filter = this.compound(token.text, field);
    this.depth--;
    return filter;
  }

  private compound(operator: string, field: Field): Filter {
    if (operator === '!') return { type: 'not', filter: this.term(field) };
    const named = fields.get(operator);
    if (named !== undefined) return this.term(named);
    if (operator !== '(') throw new InputError(`the query has "${operator}" where a pattern should be`);
    const group = this.alternatives(field);
    if (!this.accept(')')) throw new InputError('the query lacks a ")"');
    return group;
  }

  private match(field: Field, pattern: Pattern): Filter {
    if (field === 'account') return { type: 'account', pattern };
    if (field !== 'tag') return { type: 'text', field, pattern };
    if (!this.accept('=')) return { type: 'tag', name: pattern };
    const value = this.tokens.shift();
    if (value?.kind !== 'term') throw new InputError('the query lacks a tag\'s value after "="');
    return { type: 'tag', name: pattern, value: new Pattern(value.text) };
  }

  private nextIs(operator: string): boolean {
    return this.tokens[0]?.kind === 'operator' && this.tokens[0].text === operator;
  }

  private accept(operator: string): boolean {
    return this.nextIs(operator) && this.tokens.shift() !== undefined;
  }
}
