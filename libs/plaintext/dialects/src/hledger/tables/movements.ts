/** Registers: postings, their sums by period, or an account's transactions, each with a running total. */
import { endOfTime, isWithin, type IsoDate, type Period } from '@counterfoil/calendar';
import { matchesPosting, type Filter } from '@counterfoil/expressions';
import { continues, postingDate, type Entry } from '@counterfoil/ledger';
import { Balance, negateAmount, type Amount } from '@counterfoil/money';
import { checkRowCount, indexOfRange, type BookEntry, type BookPosting } from '@counterfoil/reports';
import { compareText } from '@counterfoil/text';
import { clipped, columnsOf, selectedPostings, spanOf, type Selection } from './selection';
import { averageOf, dropParts } from './table-rows';

export interface MovementSpec extends Selection {
  /** The running total starts from what came before. */
  historical?: boolean;
  /** A running average takes the place of the total. */
  average?: boolean;
  empty?: boolean;
  invert?: boolean;
  /** Leading parts of names to leave out. */
  drop?: number;
  /** Another order than by date, which the running total follows. */
  order?: (left: Change, right: Change) => number;
  looksZero(amount: Amount): boolean;
}

export interface Movement {
  date: IsoDate;
  account: string;
  amounts: Amount[];
  total: Amount[];
  /** The posting, or else the period that was summed. */
  item?: BookPosting;
  period?: Period;
}

export type Change = Omit<Movement, 'total'>;

export async function* movements(spec: MovementSpec): AsyncIterable<Movement[], void> {
  const { converter, every } = spec;
  const periods = await columnsOf(spec);
  const span =
    every.interval === undefined ? spec.range : { begin: periods[0]?.begin, end: periods.at(-1)?.end };
  const end = (await spanOf(spec)).end ?? endOfTime;
  const amountOf = ({ posting, when }: BookPosting, periodEnd: IsoDate): Amount => {
    const amount = converter.valueOne(converter.counted(posting, when), periodEnd);
    return spec.invert ? negateAmount(amount) : amount;
  };
  const running = new Balance();
  let count = 0;
  if (spec.historical && span.begin !== undefined) {
    for await (const page of selectedPostings(spec, { end: span.begin })) {
      for (const item of page) running.add(amountOf(item, every.interval === undefined ? end : span.begin));
      count += page.length;
    }
  }
  const totalled = (change: Change): Movement => {
    for (const amount of change.amounts) running.add(amount);
    return Object.assign(change, {
      total: spec.average ? averageOf(running.amounts(), ++count) : running.amounts(),
    });
  };
  const pages = selectedPostings(spec, span);
  if (every.interval !== undefined) {
    const changes = await periodChanges(pages, periods, spec, amountOf);
    yield (spec.order ? changes.sort(spec.order) : changes).map(totalled);
    return;
  }
  let held: Change[] = [];
  for await (const page of pages) {
    for (const item of page) {
      const last = held.at(-1);
      const amount = amountOf(item, end);
      if (last?.item?.position === item.position && continues(item.posting, last.item.posting))
        last.amounts = Balance.of([...last.amounts, amount]).amounts();
      else
        held.push({
          date: item.when,
          account: clippedName(item.posting.account, spec),
          amounts: [amount],
          item,
        });
    }
    if (spec.order) continue;
    // The last may go on in the next page.
    const open = held.splice(-1);
    yield held.map(totalled);
    held = open;
  }
  yield (spec.order ? held.sort(spec.order) : held).map(totalled);
}

const clippedName = (account: string, spec: MovementSpec): string =>
  spec.depth === 0 ? '...' : dropParts(clipped(account, spec), spec.drop ?? 0);

async function periodChanges(
  pages: AsyncIterable<BookPosting[]>,
  periods: Period[],
  spec: MovementSpec,
  amountOf: (item: BookPosting, periodEnd: IsoDate) => Amount,
): Promise<Change[]> {
  const sums = periods.map(() => new Map<string, Balance>());
  for await (const page of pages) {
    for (const item of page) {
      const index = indexOfRange(periods, item.when);
      const account = clippedName(item.posting.account, spec);
      sums[index]?.set(
        account,
        (sums[index].get(account) ?? new Balance()).add(amountOf(item, periods[index]?.end ?? endOfTime)),
      );
    }
  }
  checkRowCount(sums.reduce((rows, { size }) => rows + size, 0));
  return periods.flatMap((period, index) => {
    const accounts = [...(sums[index] ?? [])].sort(([a], [b]) => compareText(a, b));
    if (accounts.length === 0) accounts.push(['', new Balance()]);
    return accounts
      .map(([account, sum]) => ({ date: period.begin, period, account, amounts: sum.amounts() }))
      .filter(({ amounts }) => spec.empty === true || !amounts.every((amount) => spec.looksZero(amount)));
  });
}

export interface AccountMovement extends Pick<Movement, 'date' | 'amounts' | 'total'> {
  item: BookEntry;
  others: string[];
}

/**
 * The entries that touch an account, with its balance. An entry stands on the first date on which it does,
 * unless `onEntryDates`.
 */
export async function accountMovements(
  spec: MovementSpec & { onEntryDates?: boolean },
  account: Filter,
): Promise<AccountMovement[]> {
  const { source, filter, range, converter } = spec;
  const end = (await spanOf(spec)).end ?? endOfTime;
  const rows: Omit<AccountMovement, 'total'>[] = [];
  for await (const page of source.entries()) {
    for (const item of page) {
      const entry: Entry = {
        ...item.entry,
        postings: item.entry.postings.filter((posting) =>
          matchesPosting(filter, { entry: item.entry, posting }),
        ),
      };
      const own = entry.postings.filter((posting) => matchesPosting(account, { entry, posting }));
      if (own.length === 0) continue;
      const [date = entry.date] = spec.onEntryDates
        ? []
        : own.map((posting) => postingDate(entry, posting)).sort();
      const others =
        own.length === entry.postings.length
          ? own
          : entry.postings.filter((posting) => !own.includes(posting));
      const real = others.filter(({ kind }) => kind === undefined);
      const amounts = own.map((posting) =>
        converter.valueOne(converter.counted(posting, postingDate(entry, posting)), end),
      );
      rows.push({
        item,
        date,
        amounts: Balance.of(spec.invert ? amounts.map(negateAmount) : amounts).amounts(),
        others: [
          ...new Set(
            (real.length > 0 ? real : others).map((posting) => dropParts(posting.account, spec.drop ?? 0)),
          ),
        ],
      });
    }
  }
  const running = new Balance();
  return rows
    .filter(({ date }) => spec.historical !== false || isWithin(date, range))
    .sort((a, b) => compareText(a.date, b.date))
    .map((row) => ({ ...row, total: running.addBalance(Balance.of(row.amounts)).amounts() }))
    .filter(
      ({ date, amounts }) =>
        isWithin(date, range) && (spec.empty === true || !amounts.every((amount) => spec.looksZero(amount))),
    );
}
