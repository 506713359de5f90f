/** From a request for statements to their figures, all at one position of the book. */
import { addDays, addMonths, daysBetween, type IsoDate } from '@counterfoil/calendar';
import {
  pageRowsUsual,
  type DrillAnswer,
  type DrillParameters,
  type FigureParameters,
  type RequestedStatement,
  type StatementParameters,
  type StatementsAnswer,
} from '@counterfoil/contract';
import {
  daysNamed,
  fiscalQuarterDays,
  fiscalQuarterOf,
  fiscalYearOf,
  type Catalog,
  type Days,
} from '@counterfoil/ledger';
import {
  bookFigures,
  carriedForward,
  closingBalances,
  currencyOf,
  entriesBehind,
  figureAt,
  financialStatement,
  sheetOf,
  summedFigures,
  type BookFigures,
  type FinancialStatement,
  type ItemKey,
  type ReportSource,
  type StatementKind,
} from '@counterfoil/reports';
import { invalidField } from '@counterfoil/service-kit';
import { scopeOf } from '../scope';

/** The first source is the book. Any others are the books under it, to be summed. */
export async function statementsOf(
  kind: RequestedStatement,
  sources: [ReportSource, ...ReportSource[]],
  parameters: StatementParameters,
  now: Date,
): Promise<StatementsAnswer> {
  const [source] = sources;
  const { catalog, position } = source;
  const { compare } = parameters;
  const { unit, subLedger, ...days } = scopeOf(parameters, catalog, now);
  if (parameters.children && (unit ?? subLedger))
    throw invalidField('children', 'a unit or sub-ledger belongs to one book');
  const currency = parameters.currency ?? (await currencyOf(source));
  const figuresFor = (period: Days): Promise<BookFigures> => {
    const request = {
      ...period,
      unit,
      subLedger,
      currency,
      needsFlows: kind === 'cash-flow' || kind === 'all',
    };
    return parameters.children ? summedFigures(sources, request) : bookFigures(source, request);
  };
  const own = await figuresFor(days);
  const others = compare === undefined ? [] : [await figuresFor(comparedDays(compare, days, catalog))];
  const options = optionsOf(parameters);
  const make = (wanted: StatementKind, more = {}): FinancialStatement =>
    financialStatement(wanted, [own, ...others], currency, catalog, { ...options, ...more });
  if (kind === 'all')
    return {
      position,
      statements: (['balance-sheet', 'income', 'cash-flow'] as const).map((wanted) => make(wanted)),
    };
  if (kind !== 'year-pack' && kind !== 'closing-balances') return { position, statements: [make(kind)] };
  const convertsCosts = parameters.currency !== undefined;
  const carried = parameters.children
    ? closingBalances(own, currency, catalog)
    : await carriedForward(source, own, {
        ...days,
        unit,
        subLedger,
        currency,
        convertsCosts,
        needsFlows: false,
      });
  if (kind === 'closing-balances') return { position, statements: [], closingBalances: carried };
  // The opening sheet takes the prices of the day before the period.
  const eve = addDays(days.from, -1);
  const before = await figuresFor({ from: eve, to: eve });
  const opening = {
    ...before,
    cells: [
      ...before.cells,
      ...own.cells
        .filter(({ isEarlier, stage }) => !isEarlier && stage === 'opening')
        .map((cell) => ({ ...cell, market: cell.value })),
    ],
  };
  const sheets = (['cost', 'market'] as const).flatMap((on) => [
    financialStatement('balance-sheet', [opening], currency, catalog, { basis: on }),
    make('balance-sheet', { basis: on }),
  ]);
  return {
    position,
    statements: [
      make('trial-balance', { isBeforeClosing: true }),
      make('income'),
      ...sheets,
      make('deployment'),
      make('holdings'),
    ],
    closingBalances: carried,
  };
}

/** One page of the entries behind a figure. */
export async function drillInto(
  kind: StatementKind,
  source: ReportSource,
  parameters: DrillParameters,
  now: Date,
  after: ItemKey | undefined,
): Promise<Omit<DrillAnswer, 'next'> & { next?: ItemKey }> {
  const { catalog, position } = source;
  const { row, total, column = 0, limit = pageRowsUsual, compare } = parameters;
  if ((row === undefined) === (total === undefined)) throw invalidField('row', 'give either row or total');
  const { unit, subLedger, ...days } = scopeOf(parameters, catalog, now);
  const scope = { unit, subLedger, currency: parameters.currency ?? (await currencyOf(source)) };
  const figuresFor = (period: Days): Promise<BookFigures> =>
    bookFigures(source, { ...period, ...scope, needsFlows: kind === 'cash-flow' });
  const others = compare === undefined ? [] : [await figuresFor(comparedDays(compare, days, catalog))];
  const { sheet } = sheetOf(kind, [await figuresFor(days), ...others], catalog, optionsOf(parameters));
  const figure = figureAt(sheet, { row: row ?? -1, total, column });
  if (figure === undefined)
    throw invalidField(total === undefined ? 'row' : 'total', 'the statement has no sum of entries there');
  const page = await entriesBehind(source, figure, scope, { limit, after });
  return { position, quantity: figure.quantity, ...page };
}

function optionsOf({ basis, closing, byAccount = false }: FigureParameters): Parameters<typeof sheetOf>[3] {
  return { basis, isBeforeClosing: closing === 'before', byAccount };
}

function comparedDays(compare: string, { from, to }: Days, { settings }: Catalog): Days {
  const end = addDays(to, 1);
  const monthsBack = (count: number): Days => ({
    from: addMonths(from, -count),
    to: addDays(addMonths(end, -count), -1),
  });
  // Counting months back from a quarter that starts on a short month's last day would miss a day or two.
  const quarterOf = (date: IsoDate, yearsBack = 0): Days =>
    fiscalQuarterDays(fiscalYearOf(date, settings) - yearsBack, fiscalQuarterOf(date, settings), settings);
  const isQuarter = quarterOf(from).from === from && quarterOf(from).to === to;
  if (compare === 'previous-year') return isQuarter ? quarterOf(from, 1) : monthsBack(12);
  if (compare === 'previous' && isQuarter) return quarterOf(addDays(from, -1));
  const length = daysBetween(from, end);
  const months = Math.round(length / (365.25 / 12));
  if (compare === 'previous')
    return addMonths(from, months) === end
      ? monthsBack(months)
      : { from: addDays(from, -length), to: addDays(from, -1) };
  const named = daysNamed(compare, settings);
  if (named === undefined)
    throw invalidField('compare', 'give previous, previous-year, or a period such as 2024');
  return named;
}
