/** hledger's query language. Account, description and status terms are alternatives; all others must hold. */
import { parsePeriod, type PeriodContext } from '@counterfoil/calendar';
import {
  accountType,
  accountTypeLetters,
  nearestAccountIn,
  parentAccount,
  type AccountAttributes,
  type Status,
  type Tags,
} from '@counterfoil/ledger';
import { isQuantity, isZero } from '@counterfoil/money';
import { InputError, Pattern, quoted } from '@counterfoil/text';
import { parseBooleanQuery, sideBySide, type QueryTerm } from './boolean-query';
import { allOf, hasTag, type Filter } from './filter';
import { tagNamed } from './posting-scope';

/** Without them, accounts have no tags, and their names decide their types. */
export interface AccountFacts {
  attributesOf?: (account: string) => AccountAttributes | undefined;
  commodityTagsOf?: (commodity: string) => Tags | undefined;
}

type QueryContext = PeriodContext & AccountFacts;

const statusByMark = new Map<string, Status>([
  ['', 'unmarked'],
  ['0', 'unmarked'],
  ['!', 'pending'],
  ['*', 'cleared'],
  ['1', 'cleared'],
]);

const termParsers = new Map<string, (text: string, context: QueryContext) => Filter>([
  ['acct', (text) => ({ type: 'account', pattern: new Pattern(text) })],
  ['desc', (text) => ({ type: 'text', field: 'description', pattern: new Pattern(text) })],
  ['payee', (text) => ({ type: 'text', field: 'before-bar', pattern: new Pattern(text) })],
  ['note', (text) => ({ type: 'text', field: 'after-bar', pattern: new Pattern(text) })],
  ['code', (text) => ({ type: 'text', field: 'code', pattern: new Pattern(text) })],
  ['cur', (text) => ({ type: 'commodity', pattern: new Pattern(`^(?:${text})$`) })],
  [
    'real',
    (text) =>
      ['', '1', 't', 'true'].includes(text) ? { type: 'real' } : { type: 'not', filter: { type: 'real' } },
  ],
  ['status', statusTerm],
  ['tag', tagTerm],
  ['type', typeTerm],
  ['amt', amountTerm],
  ['date', (text, context) => ({ type: 'date', range: rangeOf(text, context) })],
  ['date2', (text, context) => ({ type: 'auxDate', range: rangeOf(text, context) })],
]);
const unsupportedPrefixes = ['depth', 'inacct', 'inacctonly'];
const alternativeKinds = ['acct', 'desc', 'status'] as const;
/** How many times one `expr:` may stand inside another. */
const innerQueriesMax = 5;

/** A depth for the accounts that match, as in `depth:assets=2`. */
export type AccountDepth = [pattern: Pattern, depth: number];

/** Takes out `depth:` terms, which shape a report and choose no postings. The least of the plain ones holds. */
export function separateDepth(words: string[]): {
  words: string[];
  depth: number | undefined;
  depths: AccountDepth[];
} {
  const terms = words
    .filter((word) => word.startsWith('depth:'))
    .map((word) => {
      const [, source, depth] = /^depth:(?:(.+)=)?(\d{1,9})$/s.exec(word) ?? [];
      if (depth === undefined) throw new InputError(`${quoted(word)} needs a whole number`);
      if (source !== undefined && Number(depth) === 0)
        throw new InputError(`${quoted(word)} needs a depth of at least 1`);
      return { source, depth: Number(depth) };
    });
  const plain = terms.filter(({ source }) => source === undefined).map(({ depth }) => depth);
  return {
    words: words.filter((word) => !word.startsWith('depth:')),
    depth: plain.length > 0 ? Math.min(...plain) : undefined,
    depths: terms.flatMap(({ source, depth }): AccountDepth[] =>
      source ? [[new Pattern(source), depth]] : [],
    ),
  };
}

export function parseHledgerQuery(words: string[], context: QueryContext): Filter {
  return sideBySide(words.map((word) => termOf(word, context, 0)));
}

function termOf(word: string, context: QueryContext, level: number): QueryTerm {
  const negations = /^(not:)*/.exec(word)?.[0] ?? '';
  const term = word.slice(negations.length);
  const written = /^(\w+):/.exec(term)?.[1] ?? '';
  const text = term.slice(written.length + 1);
  if (unsupportedPrefixes.includes(written) || level > innerQueriesMax)
    throw new InputError(`the query term ${quoted(term)} cannot be used here`);
  const signed = (filter: Filter, kind?: string): QueryTerm =>
    negations.length % 8 === 0
      ? { filter, kind: alternativeKinds.find((known) => known === kind) }
      : { filter: { type: 'not', filter } };
  if (written === 'expr' || written === 'any' || written === 'all') {
    const unquoted = text.replace(/^"([^"]*)"$|^'([^']*)'$/, (whole, doubled?: string, single?: string) =>
      /\s(and|or)\s|^not\s/i.test(whole.slice(1)) ? (doubled ?? single ?? '') : whole,
    );
    const filter = parseBooleanQuery(unquoted, (inner) => termOf(inner, context, level + 1));
    return signed(
      written === 'expr' ? filter : { type: 'postings', filter, needs: written === 'any' ? 'one' : 'every' },
    );
  }
  const parse = termParsers.get(written);
  return parse === undefined
    ? signed({ type: 'account', pattern: new Pattern(term) }, 'acct')
    : signed(parse(text, context), written);
}

function statusTerm(text: string): Filter {
  const status = statusByMark.get(text);
  if (status === undefined) throw new InputError(`status: takes "*", "!" or nothing, not ${quoted(text)}`);
  return { type: 'status', status };
}

/** A posting also has the tags of its account and that account's parents, and then of its commodity, unless it has their names. */
function tagTerm(text: string, { attributesOf, commodityTagsOf }: QueryContext): Filter {
  const [name = '', value] = text.split(/=(.*)/s);
  const byName = { type: 'tag', name: new Pattern(name), isHledgers: true } as const;
  const tag = { ...byName, value: value === undefined ? undefined : new Pattern(value) };
  const onAccount = (wanted: typeof byName): Filter => {
    const test = (account: string | undefined): boolean =>
      account !== undefined &&
      (hasTag(attributesOf?.(account)?.tags, wanted) || test(parentAccount(account)));
    return { type: 'accountWhere', test };
  };
  const onCommodity: Filter = {
    type: 'commodityWhere',
    test: (commodity) => hasTag(commodityTagsOf?.(commodity), tag),
  };
  const unless = (nearer: Filter, filter: Filter): Filter =>
    value === undefined || /^\.[*+]?$|^$/.test(name)
      ? filter
      : allOf([filter, { type: 'not', filter: nearer }]);
  const inherited: Filter = {
    type: 'any',
    filters: [onAccount(tag), unless(onAccount(byName), onCommodity)],
  };
  return { type: 'any', filters: [tag, unless(byName, inherited)] };
}

/** hledger's letter for an account's type. A book holds a gain as income, and only its declaration tells them apart. */
export function typeLetterOf(account: string, { attributesOf }: AccountFacts): string | undefined {
  const type = accountType(account, (name) => attributesOf?.(name));
  if (type !== 'income') return type && accountTypeLetters[type];
  const typed = nearestAccountIn({ has: (name) => attributesOf?.(name)?.type !== undefined }, account);
  return /^g(ain)?$/i.test(tagNamed(attributesOf?.(typed ?? account) ?? {}, 'type') ?? '') ? 'G' : 'R';
}

/** Cash is a kind of asset, conversion a kind of equity, and gain a kind of revenue. */
function typeTerm(text: string, context: QueryContext): Filter {
  const letters = text.toUpperCase().replace('A', 'AC').replace('E', 'EV').replace('R', 'RG');
  if (!/^[ALERXCVG]+$/.test(letters))
    throw new InputError(`type: takes some of the letters ALERXCVG, not ${quoted(text)}`);
  return { type: 'accountWhere', test: (account) => letters.includes(typeLetterOf(account, context) ?? '-') };
}

function rangeOf(text: string, context: PeriodContext): { begin?: string; end?: string } {
  const { begin, end, interval } = parsePeriod(text, context);
  if (interval !== undefined) throw new InputError(`date: takes dates, not the interval in ${quoted(text)}`);
  return { begin, end };
}

/** A number without a sign is compared with the amount's size. */
function amountTerm(text: string): Filter {
  const [, operator, sign = '', written = ''] = /^(<=|>=|<|>)?=?\s*([-+]?)\s*(.*)$/.exec(text) ?? [];
  const digits = written.replace(/^\./, '0.').replace(/\.$/, '');
  const quantity = sign === '-' ? `-${digits}` : digits;
  if (!isQuantity(quantity))
    throw new InputError(`amt: takes a comparison such as >100, not ${quoted(text)}`);
  return { type: 'quantity', operator: operator ?? '=', quantity, isSigned: sign !== '' || isZero(quantity) };
}
