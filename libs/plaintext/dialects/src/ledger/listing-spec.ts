/** Turns Ledger's options into a listing's specification. */
import { addDays, intersect, parseLooseDate, parsePeriod, type DateRange } from '@counterfoil/calendar';
import {
  allOf,
  parseExpression,
  parseLedgerSections,
  type Filter,
  type LedgerQuery,
} from '@counterfoil/expressions';
import { momentOf, unquoteCommodity } from '@counterfoil/money';
import { InputError } from '@counterfoil/text';
import { momentOfValue, type Target } from '../market-history';
import { valuesOf } from './command-line';
import type { Basis, FigureName, FigureStep, ListingSpec } from './listing/spec';
import type { Request } from './request';

const intervalOptions = ['daily', 'weekly', 'monthly', 'quarterly', 'yearly'];
const basisByOption = new Map<string, Basis>(
  Object.entries({
    basis: 'cost',
    price: 'lot-price',
    gain: 'gain',
    dc: 'debit-credit',
    quantity: 'amount',
  } as const),
);
const figureByOption = new Map<string, FigureName>(
  Object.entries({
    amount: 'amount',
    total: 'total',
    'display-amount': 'displayAmount',
    'display-total': 'displayTotal',
    'revalued-total': 'revaluedTotal',
  } as const),
);
const plainSteps = ['gain', 'average', 'deviation', 'invert', 'percent', 'unround'] as const;
const valuingOptions = ['market', 'exchange', 'historical'];
const priceNames = ['market', 'commodity_price', 'P', 'v', 'g'];
/** An expression that uses only these can be answered without looking at single postings or lots. */
const summaryNames = new Set(
  (
    'account account_base partial_account depth depth_spacer options flat color scrub justify ansify_if blue bold should_bold abs quantity ' +
    'display_total T total O amount a display_amount t int max prepend_width amount_width'
  ).split(' '),
);

/** Call it after every format of the report has been read, since what they name decides what is needed. */
export function listingSpecOf(request: Request, words = request.words): { spec: ListingSpec; bold?: Filter } {
  const { environment, today } = request;
  const query = parseLedgerSections(words, environment);
  const asFilter = (text: string): Filter => ({
    type: 'expression',
    expression: parseExpression(text, environment.syntax),
    environment,
  });
  const filterOf = (option: string, fromQuery: Filter | undefined): Filter | undefined => {
    const filters = [...valuesOf(request, option).map(asFilter), ...(fromQuery ? [fromQuery] : [])];
    return filters.length === 0 ? undefined : allOf(filters);
  };
  const { range, periods, end } = datesOf(request, query);
  const depth = request.number('depth');
  const forecast = request.expression('forecast-while');
  const spec: ListingSpec = {
    today,
    terminus: end === undefined ? momentOfValue(request.now) : momentOf({ date: end }),
    usesAuxDates: request.has('aux-date') && !request.has('primary-date'),
    accountPrefix: request.input.file === undefined ? request.value('master-account') : undefined,
    isAnonymous: request.has('anon'),
    filter: allOf([
      query.filter,
      ...statusFilters(request, asFilter),
      ...valuesOf(request, 'limit').map(asFilter),
    ]),
    range,
    budget: budgetOf(request),
    forecast: forecast && { whileTrue: forecast, years: request.number('forecast-years') ?? 5 },
    injected: request.value('inject')?.split(','),
    related: request.has('related-all') ? 'all' : request.has('related') ? 'others' : undefined,
    relabel: relabelOf(request),
    periods,
    grouping: request.has('dow') ? 'weekday' : request.has('by-payee') ? 'payee' : undefined,
    summary: request.has('equity') ? 'equity' : request.has('subtotal') ? 'subtotal' : undefined,
    collapse:
      request.has('collapse') || request.has('collapse-if-zero') || depth !== undefined
        ? { depth: depth ?? 0, onlyIfZero: request.has('collapse-if-zero') }
        : undefined,
    sort: sortOf(request, periods !== undefined),
    only: filterOf('only', query.only),
    ...figuresOf(request),
    lots: lotsOf(request),
    show: filterOf('display', query.show),
    depth,
    showsEmpty: request.has('empty') || request.has('average'),
    head: request.number('head', -1e9, 1e9),
    tail: request.number('tail', -1e9, 1e9),
    needsDates: request.command === 'cleared' || request.has('time-report'),
    needsDetail: false,
    needsPrices: false,
  };
  const bold = filterOf('bold-if', query.bold);
  const names = [...request.names];
  const hasOwnFormat = request.options.some(([name]) => /(^|-)format$/.test(name) && !name.includes('date'));
  spec.needsPrices =
    spec.steps.some(({ type }) => type === 'market' || type === 'gain') ||
    names.some((name) => priceNames.includes(name));
  spec.needsDates ||= names.some((name) => /^(earliest|latest)/.test(name));
  spec.needsDetail =
    Object.values(spec.lots).some(Boolean) ||
    request.has('historical') ||
    spec.steps.some(({ type }) => type === 'immediate') ||
    names.some((name) => !summaryNames.has(name)) ||
    (hasOwnFormat && !request.names.has('scrub'));
  return { spec, bold };
}

function datesOf(
  request: Request,
  query: LedgerQuery,
): Pick<ListingSpec, 'range' | 'periods'> & { end?: string } {
  const { syntax } = request.environment;
  const bound = (name: 'begin' | 'end'): DateRange[] =>
    valuesOf(request, name).map((text) => ({ [name]: parseLooseDate(text, syntax) }));
  const given = [...bound('begin'), ...bound('end')].reduce(intersect, {});
  const words = request.options.flatMap(([name, value]) =>
    name === 'period' ? value : intervalOptions.includes(name) ? name : [],
  );
  if (query.period !== undefined) words.push(query.period);
  const { interval, begin, end } = words.length === 0 ? {} : parsePeriod(words.join(' '), syntax);
  const range = intersect(
    { begin: given.begin ?? begin, end: given.end ?? end },
    request.has('current') ? { end: addDays(request.today, 1) } : {},
  );
  const [decisive] = request.options.findLast(([name]) => name === 'end' || name === 'now') ?? [];
  const periods = interval && {
    interval,
    range: { begin, end },
    isExact: request.has('exact'),
    isAligned: request.has('align-intervals'),
  };
  return {
    range: interval ? range : intersect(range, { begin, end }),
    periods,
    end: decisive === 'end' ? bound('end').at(-1)?.end : undefined,
  };
}

function statusFilters(request: Request, asFilter: (text: string) => Filter): Filter[] {
  return request.options.flatMap(([name]): Filter | [] => {
    if (name === 'cleared' || name === 'pending') return { type: 'status', status: name };
    if (name === 'uncleared') return { type: 'not', filter: { type: 'status', status: 'cleared' } };
    if (name === 'actual') return asFilter('actual');
    return name === 'real' ? { type: 'real' } : [];
  });
}

function budgetOf(request: Request): ListingSpec['budget'] {
  const unbudgeted = request.has('unbudgeted') || request.has('add-budget');
  const budgeted =
    request.has('budget') || request.has('add-budget') || (request.command === 'budget' && !unbudgeted);
  return budgeted || unbudgeted ? { budgeted, unbudgeted } : undefined;
}

function relabelOf(request: Request): ListingSpec['relabel'] {
  const [account, payee, date] = ['account', 'payee', 'date'].map((name) => request.expression(name));
  const pivot = request.value('pivot');
  return (account ?? payee ?? date ?? pivot) === undefined ? undefined : { account, payee, date, pivot };
}

function sortOf(request: Request, hasPeriods: boolean): ListingSpec['sort'] {
  const [name] =
    request.options.findLast(([given]) => ['sort', 'sort-all', 'sort-xacts'].includes(given)) ?? [];
  const by = name === undefined ? undefined : request.expression(name);
  return by && { by, withinEntries: name === 'sort-xacts' || (name === 'sort' && hasPeriods) };
}

function lotsOf(request: Request): ListingSpec['lots'] {
  const actual = request.has('lots-actual');
  const all = actual || request.has('lots');
  const price = all || request.has('lot-prices') || request.has('average-lot-prices');
  const mixed = [...request.input.source.catalog.all('commodity')].filter(([, { mixesLots }]) => mixesLots);
  const fixedOf = mixed.length === 0 ? undefined : new Set(mixed.map(([name]) => name));
  return {
    price,
    date: all || request.has('lot-dates'),
    note: all || request.has('lot-notes'),
    actual,
    fixedOf,
  };
}

function figuresOf(
  request: Request,
): Pick<ListingSpec, 'basis' | 'steps' | 'targets' | 'revalue' | 'unrealized'> {
  const { command } = request;
  const steps: FigureStep[] = [];
  let basis: Basis = 'amount';
  let revalues = false;
  for (const [name, value] of request.options) {
    const figure = figureByOption.get(name);
    const plain = plainSteps.find((type) => type === name);
    basis = basisByOption.get(name) ?? basis;
    if (figure !== undefined)
      steps.push({
        type: 'expression',
        figure,
        expression: parseExpression(value, request.environment.syntax),
      });
    if (plain !== undefined) steps.push({ type: plain });
    if (valuingOptions.includes(name)) steps.push({ type: 'market' });
    if (name === 'historical') steps.push({ type: 'historical' });
    if ([...valuingOptions, 'basis', 'gain', 'revalued'].includes(name)) revalues = true;
    if (name === 'no-revalued' || name === 'quantity') revalues = false;
  }
  if (request.has('immediate') && steps.some(({ type }) => type === 'market'))
    steps.push({ type: 'immediate' });
  const unrealized = {
    gains: request.value('unrealized-gains') ?? 'Equity:Unrealized Gains',
    losses: request.value('unrealized-losses') ?? 'Equity:Unrealized Losses',
  };
  return {
    basis: command === 'cleared' || command === 'budget' ? command : basis,
    steps,
    targets: targetsOf(request.value('exchange') ?? ''),
    revalue: revalues
      ? {
          only: request.has('revalued-only'),
          rounds: !request.has('no-rounding'),
          isHistorical: request.has('historical'),
        }
      : undefined,
    unrealized: request.has('unrealized') ? unrealized : undefined,
  };
}

/** `EUR`, `EUR,USD`, `BTC:USD` for one commodity only, or `EUR!` to convert the other targets too. */
export function targetsOf(text: string): Target[] {
  if (text.includes('='))
    throw new InputError('--exchange cannot set a price; give it with a P line or --price-db');
  return text
    .split(',')
    .filter((part) => part.trim() !== '')
    .map((part) => {
      const [commodity = '', from] = part.trim().replace(/!$/, '').split(':').map(unquoteCommodity).reverse();
      return { commodity, from, isForced: part.trim().endsWith('!') };
    });
}
