/** The commands that list names, and `stats`. */
import { daysBetween, earlierOf, laterOf } from '@counterfoil/calendar';
import { holdingOf, payeeOf, tagValue, toHolding, withLotDetails } from '@counterfoil/expressions';
import { postingStatus } from '@counterfoil/ledger';
import { formatCommodity } from '@counterfoil/money';
import { compareText } from '@counterfoil/text';
import { dateOfLine, type Line } from './listing/line';
import { Report } from './report';
import type { Request } from './request';

export async function* namesText(request: Request): AsyncIterable<string> {
  const report = await Report.open(request);
  const { figures } = report.listing;
  yield* report.inGroups(async function* (selected) {
    const found = new Map<string, { count: number; line: Line }>();
    for await (const page of report.listing.lines(selected)) {
      for (const line of page) {
        for (const name of namesIn(line, report))
          found.set(name, { count: (found.get(name)?.count ?? 0) + 1, line: found.get(name)?.line ?? line });
      }
    }
    const rows = [...found].sort(([a], [b]) => compareText(a, b));
    const prefixOf = (line: Line): string =>
      request.command === 'accounts' ? report.prefix(() => figures.scopeOf(figures.measure(line))) : '';
    yield rows
      .map(
        ([name, { count, line }]) => `${prefixOf(line)}${request.has('count') ? `${count} ` : ''}${name}\n`,
      )
      .join('');
  });
}

function namesIn(line: Line, { request, listing }: Report): string[] {
  const { entry, posting } = line;
  const { environment } = request;
  if (request.command === 'accounts') return [posting.account];
  if (request.command === 'payees') return [payeeOf(line)];
  if (request.command === 'commodities') {
    const { commodity, lot } = toHolding(withLotDetails(holdingOf(line), listing.spec.lots));
    const named = formatCommodity(commodity) + (lot ? environment.display.lotText(lot) : '');
    return [
      named,
      ...[lot?.price, posting.cost].flatMap((amount) => (amount ? formatCommodity(amount.commodity) : [])),
    ];
  }
  return [entry, posting].flatMap((holder) =>
    Object.keys(holder.tags ?? {}).map((tag) => {
      const value = request.has('values') ? tagValue(holder, tag, environment) : null;
      return value === null ? tag : `${tag}: ${environment.display.text(value)}`;
    }),
  );
}

/** Like Ledger's, it is about the whole journal, whatever the query. */
export async function* statsText(request: Request): AsyncIterable<string> {
  const report = await Report.open(request, {
    words: [],
    adjust: (spec) => Object.assign(spec, { filter: { type: 'all', filters: [] }, range: {} }),
  });
  const { today, environment, input } = request;
  const [files, payees, accounts] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const counts = { all: 0, uncleared: 0, week: 0, month: 0, thisMonth: 0 };
  let first: string | undefined;
  let last: string | undefined;
  for await (const page of report.listing.selected()) {
    for (const line of page) {
      const date = dateOfLine(line);
      [first, last] = [earlierOf(date, first), laterOf(date, last)];
      files.add(
        input.file?.source.journal.items[(line.origin?.position ?? 0) - 1]?.file ??
          line.entry.origin?.file ??
          '',
      );
      payees.add(payeeOf(line));
      accounts.add(line.posting.account);
      counts.all++;
      if (postingStatus(line.entry, line.posting) !== 'cleared') counts.uncleared++;
      if (daysBetween(date, today) <= 7) counts.week++;
      if (daysBetween(date, today) <= 30) counts.month++;
      if (date.slice(0, 7) === today.slice(0, 7)) counts.thisMonth++;
    }
  }
  if (first === undefined || last === undefined) return;
  const days = daysBetween(first, last);
  const row = (label: string, count: number): string =>
    `  ${`${label}:`.padEnd(24)}${String(count).padStart(6)}`;
  const paths = [...files]
    .filter(Boolean)
    .map((path) => `    ${input.file?.host.absolutePath?.(path) ?? path}`);
  yield [
    ...[
      `Time period: ${environment.display.shortDate(first)} to ${environment.display.shortDate(last)} (${days} days)`,
      '',
    ],
    ...['  Files these postings came from:', ...paths.sort(), ''],
    ...[row('Unique payees', payees.size), row('Unique accounts', accounts.size), ''],
    `${row('Number of postings', counts.all)} (${twoDigits(counts.all / days)} per day)`,
    ...[
      row('Uncleared postings', counts.uncleared),
      '',
      row('Days since last post', daysBetween(last, today)),
    ],
    ...[
      row('Posts in last 7 days', counts.week),
      row('Posts in last 30 days', counts.month),
      row('Posts seen this month', counts.thisMonth),
      '',
    ],
  ].join('\n');
}

/** As C's `%.2g`. */
function twoDigits(rate: number): string {
  if (!Number.isFinite(rate)) return 'inf';
  const rounded = Number(rate.toPrecision(2));
  return rounded < 100 ? String(rounded) : rounded.toExponential().replace(/\+(\d)$/, '+0$1');
}
