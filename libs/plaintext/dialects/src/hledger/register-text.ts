import { dateText } from '@counterfoil/calendar';
import type { Filter } from '@counterfoil/expressions';
import { isSameOrUnder, sortAccounts } from '@counterfoil/ledger';
import { InputError, Pattern, quoted } from '@counterfoil/text';
import { entriesLike } from '../likeness';
import { accountText } from './entry-text';
import { csvText, fit } from './grid';
import { jsonArray, JsonShapes, type Json } from './json';
import { accountNames, withParents } from './name-lists';
import { periodText } from './period-text';
import { inPages } from './print-text';
import { fitAccount, initials, layOut, type Row } from './register-layout';
import { orderNamed } from './register-order';
import type { Report } from './report';
import { accountMovements, movements, type Movement, type MovementSpec } from './tables/movements';

function specOf({ request, selection, amounts }: Report): MovementSpec {
  const flags = {
    average: request.has('average'),
    empty: request.has('empty') || request.has('average'),
    invert: request.has('invert'),
  };
  const [fields, usual] = [
    request.value('sort'),
    request.line.command === 'aregister' ? 'historical' : 'cumulative',
  ];
  return {
    ...selection,
    ...flags,
    historical: (request.lastOf('cumulative', 'historical') ?? usual) === 'historical',
    drop: request.count('drop'),
    order: fields === undefined ? undefined : orderNamed(fields),
    looksZero: amounts.looksZero,
  };
}

/** An entry's number counts only entries, while its position counts prices too. */
export async function entryNumbers({ selection }: Report): Promise<Map<number, number>> {
  const numbers = new Map<number, number>();
  for await (const page of selection.source.entries())
    for (const { position } of page) numbers.set(position, numbers.size + 1);
  return numbers;
}

/** Says of each row whether it starts an entry or period, and whether its date is new. */
function newsTeller(): (row: Movement) => { isFirst: boolean; hasDate: boolean } {
  let last: Movement | undefined;
  return (row) => {
    const isFirst =
      row.item === undefined ? row.date !== last?.date : row.item.position !== last?.item?.position;
    const hasDate = isFirst || row.date !== last?.date;
    last = row;
    return { isFirst, hasDate };
  };
}

export async function* registerText(report: Report): AsyncIterable<string, void> {
  if (report.request.has('match')) {
    yield* registerMatchText(report);
    return;
  }
  const format = report.request.format('csv', 'json');
  const pages = movements(specOf(report));
  if (format === 'txt') {
    yield* linesOf(pages, report);
    return;
  }
  const numbers = await entryNumbers(report);
  const news = newsTeller();
  const shapes = new JsonShapes(report);
  const shape = (row: Movement): Json => {
    const { date, item, period, account, amounts, total } = row;
    const { isFirst, hasDate } = news(row);
    const model = { ...(item?.posting ?? { date }), account };
    const [first = { ...model, amount: { quantity: '0', commodity: '' } }, ...rest] = amounts.map(
      (amount) => ({ ...model, amount }),
    );
    const posting = shapes.posting(
      [first, ...rest],
      item?.entry ?? { date, description: '', postings: [] },
      String(numbers.get(item?.position ?? -1) ?? ''),
    );
    return [
      hasDate ? date : null,
      period && hasDate ? shapes.period(period) : null,
      item && isFirst ? item.entry.description : null,
      posting,
      shapes.amounts(total),
    ];
  };
  if (format === 'json') {
    yield* jsonArray(pages, shape);
    return;
  }
  const { plain } = report.amounts;
  yield csvText([['txnidx', 'date', 'code', 'description', 'account', 'amount', 'total']]);
  for await (const page of pages) {
    const rows = page.map(({ date, item, account, amounts, total }) => [
      ...[
        String(numbers.get(item?.position ?? -1) ?? 0),
        dateText(date),
        item?.entry.code ?? '',
        item?.entry.description ?? '',
      ],
      ...[accountText({ account, kind: item?.posting.kind }), plain.oneLine(amounts), plain.oneLine(total)],
    ]);
    yield csvText(rows, [2, 3, 4]);
  }
}

export async function* registerMatchText(report: Report): AsyncIterable<string, void> {
  const rows: Movement[] = [];
  for await (const page of movements(specOf(report))) rows.push(...page);
  const best = entriesLike(
    report.request.value('match') ?? report.request.line.words.join(' '),
    rows.flatMap(({ item }) => item?.entry ?? []),
  ).at(-1);
  const found = rows.findLast(({ item }) => item?.entry === best);
  yield* found ? linesOf([[found]], report) : ['no matches found.\n'];
}

async function* linesOf(
  pages: AsyncIterable<Movement[]> | Movement[][],
  report: Report,
): AsyncIterable<string, void> {
  const { amounts } = report;
  const news = newsTeller();
  const rows: Row[] = [];
  for await (const page of pages) {
    for (const row of page) {
      const { item, period, account } = row;
      const { isFirst, hasDate } = news(row);
      const kind = item?.posting.kind;
      const date = hasDate ? (period ? periodText(period) : dateText(row.date)) : '';
      rows.push([
        date,
        (isFirst && item?.entry.description) || '',
        kind ? `\0${accountText({ account, kind })}` : account,
        amounts.lines(row.amounts).join('\n'),
        amounts.lines(row.total).join('\n'),
      ]);
    }
  }
  yield* layOut(rows, report, report.selection.every.interval !== undefined, fitAccount);
}

export async function* accountRegisterText(report: Report): AsyncIterable<string, void> {
  const { request, amounts } = report;
  const [wanted] = request.line.words;
  if (wanted === undefined) throw new InputError('aregister needs an account, or a pattern for one');
  const names = sortAccounts(
    withParents([...report.declaredAccounts, ...(await accountNames(report.selection.source))]),
  );
  const pattern = new Pattern(wanted);
  const name = names.find((other) => pattern.test(other));
  if (name === undefined) throw new InputError(`no account matches ${quoted(wanted)}`);
  const account: Filter = { type: 'accountWhere', test: (other) => isSameOrUnder(other, name) };
  const rows = await accountMovements({ ...specOf(report), onEntryDates: request.has('txn-dates') }, account);
  const format = request.format('csv', 'json');
  const hasHeading = !request.has('heading') || request.isOn('heading');
  if (format === 'txt') {
    if (hasHeading) yield `Transactions in ${name} and subaccounts:\n`;
    const lines = rows.map(({ date, item, others, ...row }): Row => [
      dateText(date),
      item.entry.description,
      othersText(others),
      amounts.lines(row.amounts).join('\n'),
      amounts.lines(row.total).join('\n'),
    ]);
    yield* layOut(lines, report, false, fit);
    return;
  }
  const numbers = await entryNumbers(report);
  const numberOf = (position: number): number => numbers.get(position) ?? 0;
  if (format === 'json') {
    yield* jsonArray(inPages(rows), accountRowShape(report, numberOf));
    return;
  }
  const cells = rows.map(({ date, item: { entry, position }, others, ...row }) => [
    String(numberOf(position)),
    dateText(date),
    entry.code ?? '',
    entry.description,
    othersText(others),
    amounts.plain.oneLine(row.amounts),
    amounts.plain.oneLine(row.total),
  ]);
  const heading = ['txnidx', 'date', 'code', 'description', 'otheraccounts', 'change', 'balance'];
  yield csvText(hasHeading ? [heading, ...cells] : cells, [2, 3, 4]);
}

function accountRowShape(
  report: Report,
  numberOf: (position: number) => number,
): (row: Awaited<ReturnType<typeof accountMovements>>[number]) => Json {
  const shapes = new JsonShapes(report);
  return ({ item, others, amounts, total }) => {
    const entry = shapes.entry(item.entry, numberOf(item.position));
    return [
      entry,
      entry,
      others.length > 1,
      othersText(others),
      shapes.amounts(amounts),
      shapes.amounts(total),
    ];
  };
}

export function othersText(accounts: string[]): string {
  return accounts
    .map((account) =>
      account
        .split(':')
        .map((part, index, all) => (index < all.length - 1 ? initials(part) : part))
        .join(':'),
    )
    .join(', ');
}
