/** From a report's parameters to the query that the accounting rules take. */
import {
  parseLooseDate,
  parsePeriod,
  type DateRange,
  type Interval,
  type IsoDate,
  type PeriodContext,
} from '@counterfoil/calendar';
import type { ReportParameters } from '@counterfoil/contract';
import {
  allOf,
  parseHledgerQuery,
  parseLedgerQuery,
  periodContext,
  separateDates,
  splitWords,
  standaloneEnvironment,
  type Filter,
} from '@counterfoil/expressions';
import { unitsUnder, type Catalog } from '@counterfoil/ledger';
import type { ReportQuery, Valuation } from '@counterfoil/reports';
import { invalidField, parsingField } from '@counterfoil/service-kit';
import { InputError } from '@counterfoil/text';

export function rangeOf({ begin, end }: { begin?: string; end?: string }, context: PeriodContext): DateRange {
  const date = (field: string, text: string | undefined): IsoDate | undefined =>
    text === undefined ? undefined : parsingField(field, () => parseLooseDate(text, context));
  return { begin: date('begin', begin), end: date('end', end) };
}

/** The catalog gives accounts their types and tags. */
export function reportQueryOf(parameters: ReportParameters, today: IsoDate, catalog?: Catalog): ReportQuery {
  const { query = '', dialect, status, unit, real, depth, value, valueDate, interval } = parameters;
  const context = periodContext(today, dialect ?? 'ledger');
  const filters: Filter[] = [
    parsingField('query', () =>
      dialect === 'hledger'
        ? parseHledgerQuery(splitWords(query), {
            ...context,
            attributesOf: (account) => catalog?.get('account', account),
            commodityTagsOf: (commodity) => catalog?.get('commodity', commodity)?.tags,
          })
        : parseLedgerQuery(query, standaloneEnvironment(today, 'ledger')),
    ),
  ];
  if (status !== undefined) filters.push({ type: 'status', status });
  if (unit !== undefined) {
    if (!catalog?.get('unit', unit)) throw invalidField('unit', 'the book has no such unit');
    filters.push({ type: 'unit', units: unitsUnder(unit, catalog) });
  }
  if (real) filters.push({ type: 'real' });
  return {
    ...separateDates(allOf(filters), rangeOf(parameters, context)),
    today,
    interval:
      interval === undefined ? undefined : parsingField('interval', () => intervalOf(interval, context)),
    depth,
    value: value === undefined ? undefined : parsingField('value', () => valuationOf(value)),
    valueDate,
    valuation: dialect,
  };
}

function intervalOf(text: string, context: PeriodContext): Interval {
  const { interval, ...rest } = parsePeriod(
    /^(day|week|month|quarter|year)$/.test(text) ? `every ${text}` : text,
    context,
  );
  if (interval === undefined || Object.keys(rest).length > 0)
    throw new InputError('give only an interval; dates go in begin and end');
  return interval;
}

function valuationOf(value: string): Valuation {
  if (value === '') throw new InputError('give cost, market or a commodity');
  if (value === 'cost' || value === 'market') return { at: value };
  return { at: 'market', commodity: value };
}
