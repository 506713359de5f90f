import { addDays, intersect, parseLooseDate, parsePeriod, type IsoDate } from '@counterfoil/calendar';
import {
  allOf,
  parseExpression,
  parseLedgerQuery,
  standaloneContext,
  type Filter,
} from '@counterfoil/expressions';
import { unquoteCommodity } from '@counterfoil/money';
import type { RegisterQuery } from '@counterfoil/reports';
import { InputError, quoted } from '@counterfoil/text';
import { valuesOf, type LedgerCommandLine } from './command-line';
import type { OptionName } from './options';

/** What a command line asks for: a report, and how to lay it out. */
export interface Settings {
  query: RegisterQuery;
  columns: number;
  has(name: OptionName): boolean;
}

const columnsMax = 1_000;

export function settingsOf(line: LedgerCommandLine, clockToday: IsoDate): Settings {
  const now = valuesOf(line, 'now').at(-1);
  const today = now === undefined ? clockToday : parseLooseDate(now, { today: clockToday, weekStart: 0 });
  const context = standaloneContext(today, 'ledger');
  const filters: Filter[] = [parseLedgerQuery(line.query, context)];
  const query: Omit<RegisterQuery, 'filter'> = { range: {}, today, order: 'recorded' };
  let columns = 80;
  const usePeriod = (text: string): void => {
    const { begin, end, interval = query.interval } = parsePeriod(text, context);
    Object.assign(query, { range: intersect(query.range, { begin, end }), interval });
  };

  for (const [name, value] of line.options) {
    if (name === 'begin' || name === 'end')
      query.range = intersect(query.range, { [name]: parseLooseDate(value, context) });
    else if (name === 'period') usePeriod(value);
    else if (['daily', 'weekly', 'monthly', 'quarterly', 'yearly'].includes(name)) usePeriod(name);
    else if (name === 'current') filters.push({ type: 'date', range: { end: addDays(today, 1) } });
    else if (name === 'cleared' || name === 'pending') filters.push({ type: 'status', status: name });
    else if (name === 'uncleared')
      filters.push({ type: 'not', filter: { type: 'status', status: 'cleared' } });
    else if (name === 'real') filters.push({ type: 'real' });
    else if (name === 'limit')
      filters.push({ type: 'expression', expression: parseExpression(value, context) });
    else if (name === 'basis') query.value = { at: 'cost' };
    else if (name === 'market') query.value = query.value?.at === 'market' ? query.value : { at: 'market' };
    else if (name === 'exchange') query.value = { at: 'market', commodity: unquoteCommodity(value) };
    else if (name === 'depth') query.depth = wholeNumber(name, value, 1, Infinity);
    else if (name === 'columns') columns = wholeNumber(name, value, 40, columnsMax);
    else if (name === 'wide') columns = 132;
    else if (name === 'sort') {
      if (!/^(d|date)$/.test(value))
        throw new InputError(`sorting by ${quoted(value)} is not supported; only by date`);
      query.order = 'date';
    }
  }
  if (query.interval !== undefined && line.command !== 'register') {
    throw new InputError(`an interval in --period is not supported with ${line.command ?? 'this command'}`);
  }
  return {
    query: { ...query, filter: allOf(filters) },
    columns,
    has: (name) => valuesOf(line, name).length > 0,
  };
}

function wholeNumber(name: string, text: string, least: number, most: number): number {
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new InputError(
    `--${name} takes a whole number from ${least}${most < Infinity ? ` to ${most}` : ''}, not ${quoted(text)}`,
  );
}
