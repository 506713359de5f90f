/** What follows hledger's `expr:`: terms joined by AND, OR and NOT, in parentheses where need be. */
import { InputError, quoted } from '@counterfoil/text';
import { nestingMax } from './expression-syntax';
import { allOf, type Filter } from './filter';

/** Of terms that stand side by side, those of one kind are alternatives. One without a kind must hold. */
export interface QueryTerm {
  filter: Filter;
  kind?: 'acct' | 'desc' | 'status';
}

export function sideBySide(terms: QueryTerm[]): Filter {
  const choices = (['acct', 'desc', 'status'] as const)
    .map((kind) => terms.filter((term) => term.kind === kind).map(({ filter }) => filter))
    .filter((filters) => filters.length > 0);
  const required = terms.filter(({ kind }) => kind === undefined).map(({ filter }) => filter);
  return allOf([...choices.map((filters): Filter => ({ type: 'any', filters })), ...required]);
}

export function parseBooleanQuery(text: string, termOf: (word: string) => QueryTerm): Filter {
  const fail = (cause: string): never => {
    throw new InputError(`cannot read the query ${quoted(text)}: ${cause}`);
  };
  const tokens = tokensOf(text, fail);
  const nextIs = (...words: string[]): boolean => words.includes(tokens[0]?.toLowerCase() ?? '');
  const accept = (word: string): boolean => nextIs(word) && tokens.shift() !== undefined;

  const joined = (
    operator: string,
    part: () => QueryTerm,
    join: (filters: Filter[]) => Filter,
  ): QueryTerm => {
    const first = part();
    const filters = [first.filter];
    while (accept(operator)) filters.push(part().filter);
    return filters.length === 1 ? first : { filter: join(filters) };
  };
  const sequence = (level: number): Filter => {
    const conjunction = (): QueryTerm => joined('and', () => single(level), allOf);
    const terms: QueryTerm[] = [];
    do terms.push(joined('or', conjunction, (filters) => ({ type: 'any', filters })));
    while (!nextIs('', ')'));
    return sideBySide(terms);
  };
  const single = (level: number): QueryTerm => {
    if (level > nestingMax) fail(`it nests more than ${nestingMax} deep`);
    if (nextIs('', ')', 'and', 'or')) fail('a term is missing');
    if (accept('not')) return { filter: { type: 'not', filter: single(level + 1).filter } };
    if (!accept('(')) return termOf((tokens.shift() ?? '').replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
    const filter = sequence(level + 1);
    return accept(')') ? { filter } : fail('a ")" is missing');
  };
  const filter = sequence(0);
  return tokens.length === 0 ? filter : fail('it has a ")" too many');
}

/** A term keeps its quotes, and the parentheses that it opens itself, as in `desc:(a|b)`. */
function tokensOf(text: string, fail: (cause: string) => never): string[] {
  const tokens: string[] = [];
  let [word, open] = ['', 0];
  const finish = (...next: string[]): void => {
    tokens.push(...(word === '' ? [] : [word]), ...next);
    [word, open] = ['', 0];
  };
  for (const [piece] of text.matchAll(/"[^"]*"|'[^']*'|\\.|./gs)) {
    if (/^["']$/.test(piece) && /^(\w+:)*$/.test(word)) fail('a quote is not closed');
    if (/^\s$/.test(piece)) finish();
    else if (piece === '(' ? /^(and|or|not|)$/i.test(word) : piece === ')' && open === 0) finish(piece);
    else {
      open += piece === '(' ? 1 : piece === ')' ? -1 : 0;
      word += piece;
    }
  }
  finish();
  return tokens;
}
