/** Tries a reading against the balances that its table states: in a column, or in rows of their own. */
import { currenciesMeantBy } from '@counterfoil/journal';
import { add, negate, type Quantity } from '@counterfoil/money';
import { columnsOf } from './amount-columns';
import type { Choices } from './choices';
import { currenciesOf, currencySourceOf, type CurrencySource } from './currencies';
import { holdsOnlyMarks, marksIn } from './directions';
import type { Figures } from './figures';
import { grossAmounts, netAmounts, type Reading } from './readings';
import { isBalance, type SortedRow } from './rows';
import { runningOrder, type Movement, type Run } from './running-balance';
import { sideOfMark } from './words';

export interface BalanceForm {
  column?: number;
  /** The balances are what is owed, so they rise with money out. */
  isOwed?: boolean;
  /** Each row has the balance before its amount. */
  isBefore?: boolean;
  /** Each row has the balance at the end of its day. */
  isDaily?: boolean;
  /** The column that tells several accounts apart. */
  account?: number;
}

export interface Entry extends Movement {
  row: SortedRow;
  currency?: string;
  account?: string;
  isBalanceOnly?: boolean;
}

export interface Trial {
  reading: Reading;
  amounts: (Quantity | undefined)[];
  currency: CurrencySource;
  form: BalanceForm;
  /** One for each account and currency. */
  runs: Run<Entry>[];
  holds: number;
  breaks: number;
}

const balanceColumnsMax = 6;
/** In a long table, a column that fits none of the first rows is tried no further. */
const glimpse = 200;

/** It explains more balances than it contradicts. */
export const isProven = ({ holds, breaks }: Trial): boolean => holds > breaks;

export function tried(figures: Figures, reading: Reading, choices: Choices): Trial {
  const { table } = figures;
  const used = [...columnsOf(reading.source), ...reading.fees];
  const currency =
    choices.currency !== undefined || choices.none.includes('currency')
      ? { column: choices.currency }
      : currencySourceOf(figures, columnsOf(reading.source));
  const amounts = netAmounts(figures, reading);
  const entries = entriesOf(
    figures,
    reading,
    amounts,
    currenciesOf(figures, columnsOf(reading.source), currency),
  );
  const trial = (form: BalanceForm, limit = Infinity): Trial => {
    const runs = groupsOf(withBalances(figures, entries.slice(0, limit), form, reading)).map(runningOrder);
    const [holds, breaks] = [
      runs.reduce((sum, run) => sum + run.holds, 0),
      runs.reduce((sum, run) => sum + run.breaks.length, 0),
    ];
    return { reading, amounts, currency, form, runs, holds, breaks };
  };
  const filled = figures.numeric.filter(
    (column) => !used.includes(column) && table.values(column).length > 0,
  );
  const isRunning = (column: number): boolean =>
    table.heading(column).has('balance') && statedIn(figures, column) === undefined;
  const isChosen = choices.balance !== undefined || choices.none.includes('balance');
  const named = isChosen ? [choices.balance ?? []].flat() : filled.filter(isRunning);
  const unnamed =
    isChosen || named.length > 0
      ? []
      : filled.filter(
          (column) => !table.heading(column).has('balance', 'notAmount', 'fee') && figures.isComplete(column),
        );
  const usual = named.find((column) => !table.heading(column).is('opening'));
  let best = trial({ column: usual });
  const isBeyondDoubt = (): boolean => best.breaks === 0 && best.form.column !== undefined;
  if (isBeyondDoubt()) return best;
  const isOriented = !reading.source.isUnoriented && !reading.direction.isUnoriented;
  const accounts = table
    .named('account', 'accountName')
    .filter((column) => new Set(table.values(column)).size > 1);
  const isStatedTwice = entries.filter(({ balance }) => balance !== undefined).length > 1;
  const forms: BalanceForm[] = [
    ...[...named, ...unnamed]
      .slice(0, balanceColumnsMax)
      .flatMap((column) => [{ column }, { column, isBefore: true }, { column, isOwed: true }]),
    ...(usual === undefined
      ? isStatedTwice
        ? [{ isOwed: true }]
        : []
      : [
          { column: usual, isDaily: true },
          ...accounts.slice(0, 2).map((account) => ({ column: usual, account })),
        ]),
  ];
  for (const form of forms) {
    if ((form.isOwed && !isOriented) || isBeyondDoubt()) continue;
    if (form.column !== undefined && entries.length > glimpse && trial(form, glimpse).holds === 0) continue;
    const other = trial(form);
    const isSure = form.column === undefined || named.includes(form.column) || other.holds > 3 * other.breaks;
    // One step alone cannot tell a balance before its amount from rows in the other order.
    if (form.isBefore && other.holds < 2 && !table.heading(form.column ?? -1).is('opening')) continue;
    if (isSure && isProven(other) && (other.holds > best.holds || other.breaks < best.breaks)) best = other;
  }
  return best;
}

/** A column may repeat the statement's opening or closing balance on every row. */
export function statedIn(
  figures: Figures,
  column: number,
): { anchor: 'start' | 'end'; balance: Quantity } | undefined {
  const heading = figures.table.heading(column);
  if (!heading.has('balance')) return undefined;
  const [balance, other] = new Set(figures.movements.map((at) => figures.in(column)[at]));
  const isStated = balance !== undefined && other === undefined && figures.movements.length > 1;
  return isStated ? { anchor: heading.is('opening') ? 'start' : 'end', balance } : undefined;
}

/** With `at`, its place among the rows. The balance of a row that states one is as far as it goes without a column. */
type Placed = Entry & { at: number };

function entriesOf(
  figures: Figures,
  reading: Reading,
  amounts: (Quantity | undefined)[],
  written: (string | undefined)[],
): Placed[] {
  const { rows, table } = figures;
  const codes = new Map(
    [...new Set(written)].map((name) => [name, name && (currenciesMeantBy(name)[0] ?? name)]),
  );
  const used = new Set(figures.movements.flatMap((at) => codes.get(written[at]) ?? []));
  const usual = used.size === 1 ? [...used][0] : undefined;
  const gross = reading.fees.length > 0 ? grossAmounts(figures, reading) : amounts;
  const entries = rows.flatMap((row, at): Placed[] => {
    const [date, amount, currency] = [row.date, amounts[at], codes.get(written[at]) ?? usual];
    if (row.kind === 'total' || (row.kind !== 'movement' && currency === undefined && used.size > 1))
      return [];
    if (isBalance(row)) {
      const keepsToColumns =
        row.dateText !== undefined ||
        (reading.direction.sides !== undefined && row.cells.length >= table.columns.length);
      const balance = keepsToColumns
        ? (gross[at] ?? figures.quantity(row.figure))
        : (figures.quantity(row.figure) ?? gross[at]);
      return [{ row, at, date, currency, amount: '0', balance, isBalanceOnly: true }];
    }
    if (amount !== undefined)
      return [{ row, at, date, currency, amount, isDoubtful: row.kind !== 'movement' }];
    return row.kind === 'movement' ? [{ row, at, date, currency, amount: '0', isBalanceOnly: true }] : [];
  });
  const last = entries.findLast(({ isBalanceOnly }) => !isBalanceOnly);
  const stated =
    used.size > 1 || last === undefined
      ? []
      : figures.numeric.flatMap((column) => statedIn(figures, column) ?? []);
  const date = entries.reduce((latest, entry) => (entry.date > latest ? entry.date : latest), '');
  return [
    ...entries,
    ...stated.map((figure) => ({
      ...(last as Placed),
      ...figure,
      date,
      at: -1,
      amount: '0',
      isBalanceOnly: true,
      isDoubtful: false,
    })),
  ];
}

function withBalances(
  figures: Figures,
  entries: Placed[],
  { column, isOwed, isBefore, isDaily, account }: BalanceForm,
  reading: Reading,
): Entry[] {
  const balances = column === undefined ? [] : figures.in(column);
  const marks = column === undefined || column + 1 === reading.direction.column ? undefined : column + 1;
  const hasMarks =
    marks !== undefined && figures.isUnsigned(marks - 1) && isMarkOfBalance(figures, marks, reading);
  return entries.flatMap((entry, place) => {
    const { row, at, date, currency, amount, anchor, isBalanceOnly, isDoubtful } = entry;
    const next = entries[place + 1];
    const own =
      isDaily && next?.date === entry.date && balances[next.at] === balances[at] ? undefined : balances[at];
    const marked = own && hasMarks && sideOfMark(row.cells[marks] ?? '') === 'out' ? negate(own) : own;
    const stated = marked ?? entry.balance;
    const signed = stated && isOwed ? negate(stated) : stated;
    if (isBalanceOnly && signed === undefined) return [];
    const balance = signed && isBefore ? add(signed, amount) : signed;
    return {
      row,
      date,
      currency,
      amount,
      anchor,
      isBalanceOnly,
      isDoubtful,
      balance,
      account: account === undefined ? undefined : row.cells[account],
    };
  });
}

/** Marks after a balance are its own, unless they only repeat the direction of the amounts. */
function isMarkOfBalance(figures: Figures, column: number, { source, direction }: Reading): boolean {
  const marks = marksIn(figures, column);
  return (
    holdsOnlyMarks(marks) &&
    (direction.column !== undefined ||
      (source.amount === undefined && [...marks.keys()].every((mark) => mark.length <= 3)))
  );
}

function groupsOf(entries: Entry[]): Entry[][] {
  const groups = new Map<string, Entry[]>();
  for (const entry of entries) {
    const key = `${entry.currency} ${entry.account}`;
    if (!groups.get(key)?.push(entry)) groups.set(key, [entry]);
  }
  return [...groups.values()].map(anchored);
}

/** One opening balance comes before all rows, wherever it stands. Several belong to days or pages, and keep their places. */
function anchored(entries: Entry[]): Entry[] {
  const dates = entries
    .flatMap(({ date, isBalanceOnly, isDoubtful }) => (isBalanceOnly || isDoubtful ? [] : date))
    .sort();
  const passedOver = new Set<Entry>();
  for (const [kind, anchor, edge] of [
    ['opening', 'start', dates[0]],
    ['closing', 'end', dates.at(-1)],
  ] as const) {
    const all = entries.filter(({ row }) => row.kind === kind);
    const inRows = all.filter(({ row }) => !row.isTitle);
    const [only, other] = inRows.length > 0 ? inRows : all.slice(0, 1);
    for (const entry of all) if (entry.row.isTitle && entry !== only) passedOver.add(entry);
    if (only === undefined || other !== undefined) continue;
    const isDated = only.row.dateText !== undefined;
    if (isDated && edge !== undefined && (anchor === 'start' ? only.date > edge : only.date < edge)) continue;
    Object.assign(only, { anchor, date: isDated ? only.date : (edge ?? only.date) });
  }
  return entries.filter((entry) => !passedOver.has(entry));
}
