import { AsOfParameter, checkAsOf, MomentParameters, parseTime, WaitParameters } from '@counterfoil/contract';
import {
  isIsoDate,
  isTimeOfDay,
  parseLooseDate,
  parsePeriod,
  type DateRange,
  type Interval,
  type IsoDate,
  type PeriodContext,
} from '@counterfoil/calendar';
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
import { dialects, statuses, type Catalog, type Dialect, type Status } from '@counterfoil/ledger';
import type { PostingOrder, ReportQuery, Valuation } from '@counterfoil/reports';
import {
  checkText,
  ChoiceField,
  CountParameter,
  DateField,
  Field,
  FlagParameter,
  parsingField,
  TextField,
  type Check,
} from '@counterfoil/service-kit';
import { InputError } from '@counterfoil/text';
import type { Moment } from '../report-service';

export const pageRowsMax = 10_000;
export const pageRowsUsual = 1_000;
const argumentsMax = 200;

export const about = (
  description: string,
  example?: string,
): { optional: true; description: string; example?: string } => ({ optional: true, description, example });

export { checkAsOf, MomentParameters, WaitParameters };

const BeginParameter = TextField(undefined, about('The first date'));
const EndParameter = TextField(undefined, about('The date after the last'));
const FormatParameter = ChoiceField(['json', 'csv'], { optional: true });
export const LimitParameter = CountParameter(
  1,
  pageRowsMax,
  `Rows on a page: ${pageRowsUsual} by default, or all of them in CSV`,
);
export const CursorParameter = TextField(undefined, {
  ...about('The `next` of the page before'),
  lengthMax: 4_000,
});

export class FilterParameters extends WaitParameters {
  @TextField(undefined, about("In Ledger's query language, or hledger's with dialect=hledger"))
  query?: string;
  @ChoiceField(dialects, about('The query language, and whose rules choose prices')) dialect?: Dialect;
  @BeginParameter begin?: string;
  @EndParameter end?: string;
  @ChoiceField(statuses, about('Only postings with this status')) status?: Status;
  @FlagParameter('Leave out virtual postings') real?: string;
  @CountParameter(1, 1_000, 'Count deeper accounts with their ancestor at this depth') depth?: string;
  @TextField(undefined, about('cost, market, or a commodity to convert to')) value?: string;
  @DateField({ ...about("Use this day's prices"), anyYear: true }) valueDate?: string;
}

export class ReportParameters extends FilterParameters {
  @AsOfParameter() asOf?: number | string;
  @TextField(undefined, about('daily, weekly, monthly, quarterly, yearly, or such as "every 2 months"'))
  interval?: string;
  @FormatParameter format?: string;
}

export class BalanceParameters extends ReportParameters {
  @FlagParameter('Count what came before `begin` too, so that periods show closing balances')
  historical?: string;
  @FlagParameter('Keep accounts whose postings sum to zero') empty?: string;
}

export class RegisterParameters extends ReportParameters {
  @FlagParameter('Start the running total from the balance before `begin`') historical?: string;
  @ChoiceField(['date', 'newest', 'recorded'], about('By date, oldest first, unless set'))
  order?: PostingOrder;
  @FlagParameter('Leave the running total of postings empty, which makes a search faster with order=newest')
  noTotal?: string;
  @LimitParameter limit?: string;
  @CursorParameter cursor?: string;
}

export class PriceParameters extends MomentParameters {
  @TextField(undefined, about('Only prices of this commodity')) commodity?: string;
  @ChoiceField(['quote', 'cost'], about('Only quotes, or only prices that entries imply')) source?:
    'quote' | 'cost';
  @BeginParameter begin?: string;
  @EndParameter end?: string;
  @FormatParameter format?: string;
  @LimitParameter limit?: string;
  @CursorParameter cursor?: string;
}

export class EventParameters {
  @CountParameter(0, Number.MAX_SAFE_INTEGER, 'Start after this position') after?: string;
  @CountParameter(1, Number.MAX_SAFE_INTEGER, 'At most this many events') limit?: string;
}

const checkArguments: Check = (value) => {
  const args: unknown[] = Array.isArray(value) ? value : [value];
  return args.length > argumentsMax
    ? `may be given at most ${argumentsMax} times`
    : args.map(checkText()).find(Boolean);
};

export class RunParameters extends MomentParameters {
  @ChoiceField(['ledger', 'hledger'], { optional: true }) dialect?: string;
  @Field({ type: 'array', items: { type: 'string' } }, checkArguments, {
    description: 'The command line, one argument each',
  })
  arg!: string | string[];
  @TextField(
    (text) =>
      isIsoDate(text.slice(0, 10)) && text[10] === 'T' && isTimeOfDay(text.slice(11))
        ? undefined
        : 'must be written as YYYY-MM-DDTHH:MM:SS',
    about("The caller's local time, for words such as today. By default the end of the day in UTC"),
  )
  now?: string;
}

export { momentOf } from '../moment';

export function rangeOf({ begin, end }: { begin?: string; end?: string }, context: PeriodContext): DateRange {
  const date = (field: string, text: string | undefined): IsoDate | undefined =>
    text === undefined ? undefined : parsingField(field, () => parseLooseDate(text, context));
  return { begin: date('begin', begin), end: date('end', end) };
}

/** The catalog gives accounts their types and tags. */
export function reportQueryOf(parameters: ReportParameters, today: IsoDate, catalog?: Catalog): ReportQuery {
  const { query = '', dialect, status, real, depth, value, valueDate, interval } = parameters;
  const context = periodContext(today, dialect ?? 'ledger');
  const filters: Filter[] = [
    parsingField('query', () =>
      dialect === 'hledger'
        ? parseHledgerQuery(splitWords(query), {
            ...context,
            attributesOf: (account) => catalog?.get('account', account),
          })
        : parseLedgerQuery(query, standaloneEnvironment(today, 'ledger')),
    ),
  ];
  if (status !== undefined) filters.push({ type: 'status', status });
  if (real === 'true') filters.push({ type: 'real' });
  return {
    ...separateDates(allOf(filters), rangeOf(parameters, context)),
    today,
    interval:
      interval === undefined ? undefined : parsingField('interval', () => intervalOf(interval, context)),
    depth: depth === undefined ? undefined : Number(depth),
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
