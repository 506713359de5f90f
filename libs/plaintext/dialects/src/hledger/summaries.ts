import { addDays, daysBetween, isWithin, type Period } from '@counterfoil/calendar';
import { everything, parseHledgerQuery, splitWords, type Filter } from '@counterfoil/expressions';
import { accountDepth, continues } from '@counterfoil/ledger';
import type { Amount } from '@counterfoil/money';
import { indexOfRange } from '@counterfoil/reports';
import { alignRight, plural } from '@counterfoil/text';
import { columnWidths } from './grid';
import { asLines } from './name-lists';
import { quotesOf } from './prices-text';
import { matchingEntries } from './print-text';
import type { Report } from './report';
import { entriesOf } from './tables/derived';
import { returnsOf } from './tables/returns';
import { columnsOf, lastDayOf, selectedPostings } from './tables/selection';

export async function activityText({ selection }: Report): Promise<string> {
  const periods = await columnsOf({
    ...selection,
    every: selection.every.interval ? selection.every : { interval: { unit: 'day', count: 1 } },
  });
  const counts = periods.map(() => 0);
  for await (const page of selectedPostings(selection, selection.range)) {
    for (const { when, entry, posting, index } of page) {
      const at = indexOfRange(periods, when);
      if (at >= 0 && !continues(posting, entry.postings[index - 1])) counts[at] = (counts[at] ?? 0) + 1;
    }
  }
  return asLines(periods.map(({ begin }, index) => `${begin} ${'*'.repeat(counts[index] ?? 0)}`));
}

export async function statsText(report: Report): Promise<string> {
  const { selection, request, input } = report;
  const entries = (await matchingEntries(report)).map(({ entry }) => entry);
  const quotes = await quotesOf(selection.source);
  const [main = '', ...included] = input.file?.source.journal.paths.map((path) => report.pathOf(path)) ?? [];
  const listed = (names: string[]): string => `(${[...new Set(names)].sort().join(', ')})`;
  const blockOf = (period: Period | undefined): string => {
    const within = entries.filter(({ date }) => isWithin(date, period ?? {}));
    const days = period === undefined ? 0 : daysBetween(period.begin, period.end);
    const last = within.at(-1)?.date;
    const ago = last === undefined ? 0 : daysBetween(last, request.today);
    const rate = (count: number, over: number): string =>
      `${count} (${(over === 0 ? 0 : count / over).toFixed(1)} per day)`;
    const recent = (count: number): string =>
      rate(
        within.filter(({ date }) => date >= addDays(request.today, -count) && date <= request.today).length,
        count,
      );
    const postings = within.flatMap((entry) => entry.postings);
    const accounts = [...new Set(postings.map(({ account }) => account))];
    const commodities = [...new Set(postings.map(({ amount }) => amount.commodity))];
    const facts = {
      'Main file': main,
      'Included files': included.join(`\n${' '.repeat(27)}`),
      'Transactions span': `${period?.begin ?? ''} to ${period?.end ?? ''} (${days} days)`,
      'Last transaction':
        last === undefined
          ? 'none'
          : `${last} (${plural(Math.abs(ago), 'day')} ${ago < 0 ? 'from now' : 'ago'})`,
      Transactions: rate(within.length, days),
      'Transactions last 30 days': recent(30),
      'Transactions last 7 days': recent(7),
      'Payees/descriptions': new Set(within.map(({ description }) => description)).size,
      Accounts: `${accounts.length} (depth ${accounts.reduce((most, account) => Math.max(most, accountDepth(account)), 0)})`,
      Commodities: `${commodities.length} ${listed(commodities)}`,
      'Market prices': `${quotes.length} ${listed(quotes.map(({ commodity }) => commodity))}`,
    };
    return `${asLines(Object.entries(facts).map(([name, value]) => `${name.padEnd(25)}: ${value}`))}\n`;
  };
  const periods = await columnsOf(selection);
  const blocks = (periods.length > 0 ? periods : [undefined]).map(blockOf).join('');
  const seconds = input.file?.host.secondsRun?.();
  if (seconds === undefined) return blocks;
  return `${blocks}Run time (throughput)    : ${seconds.toFixed(2)}s (${Math.round((await entriesOf(selection.source)).length / seconds)} txns/s)\n`;
}

export async function returnsText(report: Report): Promise<string> {
  const { request, amounts, catalog } = report;
  const query = (name: string): Filter | undefined => {
    const text = request.value(name);
    return text ? parseHledgerQuery(splitWords(text), request.contextIn(catalog)) : undefined;
  };
  const returns = await returnsOf(report.selection, query('investment') ?? everything, query('pnl'));
  const money = (cell: Amount[]): string => amounts.oneLine(cell);
  const percent = (rate: number): string => `${(Math.abs(rate) < 0.01 ? 0 : rate).toFixed(2)}%`;
  const rows = returns.map((row, index) => [
    String(index + 1),
    row.begin,
    lastDayOf(row),
    ...[row.before, row.flow, row.after, row.profit].map(money),
    percent(row.internalRate),
    percent(row.timeWeightedRate),
  ]);
  const heading = ['', 'Begin', 'End', 'Value (begin)', 'Cashflow', 'Value (end)', 'PnL', 'IRR', 'TWR'];
  const widths = columnWidths([heading, ...rows]);
  const joined = (cells: string[], bar: string): string =>
    `${cells.map((cell, at) => bar.repeat([1, 3, 7].includes(at) ? 2 : 1) + cell).join('')}${bar}`;
  const line = (cells: string[]): string =>
    joined(
      cells.map((cell, at) => ` ${alignRight(cell, widths[at] ?? 0)} `),
      '|',
    );
  const rule = (stroke: string): string =>
    joined(
      widths.map((width) => stroke.repeat(width + 2)),
      '+',
    );
  const payments = request.has('cashflow')
    ? returns.flatMap(({ payments: paid }) => paid.map(({ date, amounts: cell }) => `${date} ${money(cell)}`))
    : [];
  return asLines([...payments, rule('-'), line(heading), rule('='), ...rows.map(line), rule('-'), '']);
}
