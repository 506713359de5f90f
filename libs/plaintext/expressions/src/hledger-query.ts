/** hledger's query language. Account, description and status terms are alternatives; all others must hold. */
import { parsePeriod, type PeriodContext } from '@counterfoil/calendar';
import {
  accountType,
  accountTypeLetters,
  parentAccount,
  type AccountAttributes,
  type Status,
} from '@counterfoil/ledger';
import { isQuantity, isZero } from '@counterfoil/money';
import { InputError, Pattern, quoted } from '@counterfoil/text';
import { allOf, hasTag, type Filter } from './filter';

/** Without them, accounts have no tags, and their names decide their types. */
export interface AccountFacts {
  attributesOf?: (account: string) => AccountAttributes | undefined;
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
const unsupportedPrefixes = ['depth', 'inacct', 'inacctonly', 'expr'];

/** Takes out `depth:` terms, which shape a report and choose no postings. The least of them holds. */
export function separateDepth(words: string[]): { words: string[]; depth: number | undefined } {
  const depths = words
    .filter((word) => word.startsWith('depth:'))
    .map((word) => {
      if (!/^depth:\d+$/.test(word)) throw new InputError(`${quoted(word)} needs a whole number`);
      return Number(word.slice('depth:'.length));
    });
  return {
    words: words.filter((word) => !word.startsWith('depth:')),
    depth: depths.length > 0 ? Math.min(...depths) : undefined,
  };
}

export function parseHledgerQuery(words: string[], context: QueryContext): Filter {
  const alternatives = new Map<string, Filter[]>(['acct', 'desc', 'status'].map((prefix) => [prefix, []]));
  const required: Filter[] = [];
  for (const word of words) {
    const negations = /^(not:)*/.exec(word)?.[0] ?? '';
    const term = word.slice(negations.length);
    const written = /^(\w+):/.exec(term)?.[1] ?? '';
    if (unsupportedPrefixes.includes(written))
      throw new InputError(`the query term ${quoted(term)} cannot be used here`);
    const parse = termParsers.get(written);
    const filter: Filter = parse?.(term.slice(written.length + 1), context) ?? {
      type: 'account',
      pattern: new Pattern(term),
    };
    if (negations.length % 8 !== 0) required.push({ type: 'not', filter });
    else (alternatives.get(parse === undefined ? 'acct' : written) ?? required).push(filter);
  }
  const choices = [...alternatives.values()].filter((filters) => filters.length > 0);
  return allOf([...choices.map((filters): Filter => ({ type: 'any', filters })), ...required]);
}

function statusTerm(text: string): Filter {
  const status = statusByMark.get(text);
  if (status === undefined) throw new InputError(`status: takes "*", "!" or nothing, not ${quoted(text)}`);
  return { type: 'status', status };
}

/** A posting also has the tags of its account and of that account's parents. */
function tagTerm(text: string, { attributesOf }: QueryContext): Filter {
  const [name = '', value] = text.split(/=(.*)/s);
  const tag = {
    type: 'tag',
    name: new Pattern(name),
    value: value === undefined ? undefined : new Pattern(value),
  } as const;
  const test = (account: string | undefined): boolean =>
    account !== undefined && (hasTag(attributesOf?.(account)?.tags, tag) || test(parentAccount(account)));
  return { type: 'any', filters: [tag, { type: 'accountWhere', test }] };
}

/** Cash is a kind of asset, and conversion a kind of equity. */
function typeTerm(text: string, { attributesOf }: QueryContext): Filter {
  const letters = text.toUpperCase().replace('A', 'AC').replace('E', 'EV');
  if (!/^[ALERXCV]+$/.test(letters))
    throw new InputError(`type: takes some of the letters ALERXCV, not ${quoted(text)}`);
  return {
    type: 'accountWhere',
    test(account) {
      const type = accountType(account, (name) => attributesOf?.(name));
      return type !== undefined && letters.includes(accountTypeLetters[type]);
    },
  };
}

function rangeOf(text: string, context: PeriodContext): { begin?: string; end?: string } {
  const { begin, end, interval } = parsePeriod(text, context);
  if (interval !== undefined) throw new InputError(`date: takes dates, not the interval in ${quoted(text)}`);
  return { begin, end };
}

/** A number without a sign is compared with the amount's size. */
function amountTerm(text: string): Filter {
  const [, operator, sign = '', written = ''] = /^(<=|>=|<|>)?=?([-+]?)(.*)$/.exec(text) ?? [];
  const digits = written.replace(/^\./, '0.').replace(/\.$/, '');
  const quantity = sign === '-' ? `-${digits}` : digits;
  if (!isQuantity(quantity))
    throw new InputError(`amt: takes a comparison such as >100, not ${quoted(text)}`);
  return { type: 'quantity', operator: operator ?? '=', quantity, isSigned: sign !== '' || isZero(quantity) };
}
