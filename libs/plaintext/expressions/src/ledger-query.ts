/** Ledger's query language: account patterns, `@payee`, `#code`, `=note`, `%tag=value`, `expr`, and/or/not. */
import { InputError, Pattern, quoted } from '@counterfoil/text';
import type { Environment } from './environment';
import { nestingMax, parseExpression } from './expression-syntax';
import { allOf, everything, type Filter } from './filter';

type Field = 'account' | 'payee' | 'code' | 'note' | 'tag';
type Token = { kind: 'operator' | 'term' | 'expression' | 'section'; text: string };

/** A command line's query can say more than which postings count. */
export interface LedgerQuery {
  filter: Filter;
  /** `show`: which lines are printed. `only`: which go into the totals, after grouping. `bold`: which stand out. */
  show?: Filter;
  only?: Filter;
  bold?: Filter;
  /** `for`, `since` or `until`, as a period expression. */
  period?: string;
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
const sectionWords = ['show', 'only', 'bold', 'for', 'since', 'until'];

/** A query is one string, or a command line's arguments, in which a space is part of a pattern. */
export function parseLedgerSections(query: string | string[], environment: Environment): LedgerQuery {
  const tokens = tokenize(query);
  const parser = new QueryParser(tokens, environment);
  const parsed: LedgerQuery = {
    filter:
      tokens.length === 0 || tokens[0]?.kind === 'section' ? everything : parser.alternatives('account'),
  };
  for (let token = tokens.shift(); token !== undefined; token = tokens.shift()) {
    const { kind, text } = token;
    if (kind !== 'section') throw new InputError('the query has a ")" too many');
    if (text === 'show' || text === 'only' || text === 'bold') parsed[text] = parser.alternatives('account');
    else {
      const end = tokens.findIndex((next) => next.kind === 'section');
      const words = tokens.splice(0, end < 0 ? tokens.length : end).map((word) => word.text);
      parsed.period = [parsed.period, text !== 'for' && text, ...words].filter(Boolean).join(' ');
    }
  }
  return parsed;
}

export function parseLedgerQuery(query: string | string[], environment: Environment): Filter {
  const { filter, ...others } = parseLedgerSections(query, environment);
  if (Object.keys(others).length === 0) return filter;
  throw new InputError(`the query keywords ${sectionWords.join(', ')} work only on the command line`);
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
      else if (word !== undefined && sectionWords.includes(word))
        tokens.push({ kind: 'section', text: word });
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
  if (/^["'/]/.test(word))
    throw new InputError(`the query does not close the ${word.charAt(0)} in ${quoted(word)}`);
  return word;
}

class QueryParser {
  private depth = 0;

  constructor(
    private readonly tokens: Token[],
    private readonly environment: Environment,
  ) {}

  /** Terms side by side are alternatives, like those joined by `or`. */
  alternatives(field: Field): Filter {
    const filters = [this.conjunction(field)];
    while (this.tokens.length > 0 && !this.nextIs(')') && this.tokens[0]?.kind !== 'section') {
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
      const { environment } = this;
      return { type: 'expression', expression: parseExpression(token.text, environment.syntax), environment };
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
