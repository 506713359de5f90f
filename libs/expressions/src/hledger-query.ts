/** hledger's query language. Account, description and status terms are alternatives; all others must hold. */
import { parsePeriod, type PeriodContext } from '@counterfoil/calendar';
import type { Status } from '@counterfoil/ledger';
import { isQuantity, isZero } from '@counterfoil/money';
import { InputError, Pattern, quoted } from '@counterfoil/text';
import { allOf, type Filter } from './filter';

const statusByMark = new Map<string, Status>([
  ['', 'unmarked'],
  ['0', 'unmarked'],
  ['!', 'pending'],
  ['*', 'cleared'],
  ['1', 'cleared'],
]);

const termParsers = new Map<string, (text: string, context: PeriodContext) => Filter>([
  ['acct', (text) => ({ type: 'account', pattern: new Pattern(text) })],
  ['desc', (text) => ({ type: 'text', field: 'description', pattern: new Pattern(text) })],
  ['payee', (text) => ({ type: 'text', field: 'before-bar', pattern: new Pattern(text) })],
  ['note', (text) => ({ type: 'text', field: 'after-bar', pattern: new Pattern(text) })],
  ['code', (text) => ({ type: 'text', field: 'code', pattern: new Pattern(text) })],
  ['cur', (text) => ({ type: 'commodity', pattern: new Pattern(`^(?:${text})$`) })],
  ['real', (text) => (text === '0' ? { type: 'not', filter: { type: 'real' } } : { type: 'real' })],
  ['status', statusTerm],
  ['tag', tagTerm],
  ['amt', amountTerm],
  ['date', dateTerm],
]);
const unsupportedPrefixes = ['date2', 'depth', 'type', 'inacct', 'expr'];

export function parseHledgerQuery(words: string[], context: PeriodContext): Filter {
  const alternatives = new Map<string, Filter[]>(['acct', 'desc', 'status'].map((prefix) => [prefix, []]));
  const required: Filter[] = [];
  for (const word of words) {
    const isNegated = word.startsWith('not:');
    const term = isNegated ? word.slice('not:'.length) : word;
    const written = /^(\w+):/.exec(term)?.[1] ?? '';
    if (unsupportedPrefixes.includes(written))
      throw new InputError(`the query term ${quoted(term)} is not supported`);
    const parse = termParsers.get(written);
    const filter: Filter = parse?.(term.slice(written.length + 1), context) ?? {
      type: 'account',
      pattern: new Pattern(term),
    };
    if (isNegated) required.push({ type: 'not', filter });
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

function tagTerm(text: string): Filter {
  const equals = text.indexOf('=');
  if (equals < 0) return { type: 'tag', name: new Pattern(text) };
  return {
    type: 'tag',
    name: new Pattern(text.slice(0, equals)),
    value: new Pattern(text.slice(equals + 1)),
  };
}

function dateTerm(text: string, context: PeriodContext): Filter {
  const { begin, end, interval } = parsePeriod(text, context);
  if (interval !== undefined) throw new InputError(`date: takes dates, not the interval in ${quoted(text)}`);
  return { type: 'date', range: { begin, end } };
}

/** A number without a sign is compared with the amount's size. */
function amountTerm(text: string): Filter {
  const [, operator, sign = '', digits = ''] = /^(<=|>=|<|>)?=?([-+]?)(.*)$/.exec(text) ?? [];
  const quantity = sign === '-' ? `-${digits}` : digits;
  if (!isQuantity(quantity))
    throw new InputError(`amt: takes a comparison such as >100, not ${quoted(text)}`);
  return { type: 'quantity', operator: operator ?? '=', quantity, isSigned: sign !== '' || isZero(quantity) };
}
