/** Works out which column of a table holds what: by its header, and failing that by what is in it. */
import { currenciesMeantBy, quantityOf, readDateCell, readNumberCell } from '@counterfoil/journal';
import { isNegative, isZero, subtract, type Quantity } from '@counterfoil/money';
import { Doubt } from './doubt';
import { moneyInWords, moneyOutWords, oneOf, type HeaderRole } from './headers';
import { runningOrder } from './running-balance';
import type { BankOptions, ColumnRole } from './statement';
import type { Table } from './table';

export interface Columns extends Partial<
  Record<Exclude<HeaderRole, 'description' | 'closing' | 'remark'> | 'direction', number>
> {
  date: number;
  description: number[];
}

type AmountColumns = Pick<Columns, 'amount' | 'in' | 'out' | 'balance'>;

const unnamedNumbersMax = 6;
const isDirection = oneOf(`${moneyOutWords}|${moneyInWords}`);

export function findColumns(table: Table, chosen: BankOptions['columns'] = {}): Columns {
  const taken = new Set(Object.values(chosen).map((name) => table.chosen(name)));
  const claim = (role: HeaderRole, fits: (column: number) => boolean = () => true): number | undefined => {
    const name = (chosen as Record<string, string | undefined>)[role];
    const column =
      name === undefined
        ? table.named(role).find((each) => !taken.has(each) && fits(each))
        : table.chosen(name);
    if (column !== undefined) taken.add(column);
    return column;
  };
  const holds =
    (test: (cell: string) => unknown) =>
    (column: number): boolean =>
      table.mostly(column, test) || table.rows.length === 0;
  const isEmpty = (column: number): boolean => table.values(column).every((cell) => /^-?$/.test(cell));
  const holdsNumbers = (column: number): boolean =>
    table.values(column).some(readNumberCell) || isEmpty(column);

  const date =
    claim(
      'date',
      holds((cell) => readDateCell(cell, true)),
    ) ?? table.columns.find((column) => table.mostly(column, (cell) => readDateCell(cell)));
  if (date === undefined) throw doubtAbout('date', 'no column holds dates that can be read', table);
  taken.add(date);
  const balance = claim('balance', holds(readNumberCell));
  const wantsPair = (chosen.in ?? chosen.out) !== undefined;
  const signed = wantsPair
    ? undefined
    : claim('amount', (column) => holdsNumbers(column) && (!isEmpty(column) || table.rows.length === 0));
  const pair =
    chosen.amount === undefined ? { in: claim('in', holdsNumbers), out: claim('out', holdsNumbers) } : {};
  const hasPair = pair.in !== undefined && pair.out !== undefined && !(isEmpty(pair.in) && isEmpty(pair.out));
  let amounts: AmountColumns = hasPair || signed === undefined ? pair : { amount: signed };
  if (!hasPair && !wantsPair && signed === undefined && table.rows.length > 0) {
    const found = byContent(table, [date, balance], balance);
    // A file may have only payments, or only receipts.
    if (found.amount === undefined || found.amount !== (pair.in ?? pair.out)) amounts = found;
  }
  for (const column of Object.values(amounts)) if (column !== undefined) taken.add(column);

  const isUnsigned = (column: number): boolean =>
    !table.rows.some(({ cells }) => isNegative(valueIn(cells, column) ?? '0'));
  const direction =
    amounts.amount !== undefined && isUnsigned(amounts.amount)
      ? table.columns.find(
          (column) => !taken.has(column) && table.mostly(column, (cell) => isDirection.test(cell)),
        )
      : undefined;
  if (direction !== undefined) taken.add(direction);
  const facts = {
    currency: claim(
      'currency',
      holds((cell) => currenciesMeantBy(cell).length > 0 || /^[A-Z]{3,5}$/.test(cell)),
    ),
    id: claim('id', (column) => !/^1,2(,3|$)|^0,1(,2|$)/.test(table.values(column).slice(0, 3).join())),
    fee: claim('fee', holds(readNumberCell)),
    status: claim('status'),
    account: claim('account', (column) => new Set(table.values(column)).size === 1),
  };
  return { date, balance, ...amounts, direction, ...facts, ...textColumns(table, taken, chosen.description) };
}

function textColumns(
  table: Table,
  taken: Set<number>,
  chosen?: string,
): Pick<Columns, 'name' | 'description'> {
  if (chosen !== undefined) return { description: [table.chosen(chosen)] };
  const free = (columns: number[]): number[] => columns.filter((column) => !taken.has(column));
  const names = free(table.named('name'));
  const texts = free(table.named('description')).filter(
    (column) => !table.mostly(column, (cell) => isDirection.test(cell)),
  );
  // People add remarks of their own, and a line must still be known again.
  const named = [...new Set([...names, ...(texts.length > 0 ? texts : free(table.named('remark')))])];
  if (named.length > 0) return { name: names.length === 1 ? names[0] : undefined, description: named };
  const isText = (cell: string): boolean =>
    /\p{L}{2}/u.test(cell) && !readDateCell(cell) && !readNumberCell(cell);
  return { description: free(table.columns).filter((column) => table.mostly(column, isText)) };
}

function valueIn(cells: string[], column: number | undefined): Quantity | undefined {
  const number = readNumberCell(cells[column ?? -1] ?? '');
  return number && quantityOf(number, '.');
}

/** Without telling headers, a column of amounts is the only one of its kind, or the one that a balance follows. */
function byContent(
  table: Table,
  taken: (number | undefined)[],
  namedBalance: number | undefined,
): AmountColumns {
  const numeric = table.columns.filter(
    (column) =>
      !taken.includes(column) && table.mostly(column, (cell) => readNumberCell(cell) && !readDateCell(cell)),
  );
  const withMarks = numeric.filter((column) => table.values(column).some((cell) => /\D/.test(cell)));
  const [only, second] = withMarks.length > 0 ? withMarks : numeric;
  if (only === undefined) throw doubtAbout('amount', 'no column holds amounts that can be read', table);
  if (numeric.length === 1) return { amount: only };
  const candidates = numeric.length > unnamedNumbersMax ? [] : numeric;
  const readings = (namedBalance === undefined ? candidates : [namedBalance]).flatMap((balance) => {
    const others = candidates.filter((column) => column !== balance);
    const pairs = others.flatMap((into) =>
      others.filter((out) => out !== into).map((out) => ({ in: into, out })),
    );
    return [...others.map((amount) => ({ amount })), ...pairs].map((amounts): AmountColumns => ({
      ...amounts,
      balance,
    }));
  });
  const rows = table.rows.slice(0, 50).filter(({ cells }) => cells.some((cell) => readDateCell(cell)));
  const followed = readings.filter((reading) => {
    const movements = rows.map(({ cells }) => ({
      amount: subtract(
        valueIn(cells, reading.amount ?? reading.in) ?? '0',
        valueIn(cells, reading.out) ?? '0',
      ),
      balance: valueIn(cells, reading.balance),
    }));
    const isFilled = movements.every(({ amount, balance }) => balance !== undefined && !isZero(amount));
    return movements.length > 1 && isFilled && runningOrder(movements).breaks.length === 0;
  });
  if (followed.length === 1 && followed[0]) return followed[0];
  const isComplete = table.values(only).length >= rows.length;
  if (second === undefined && isComplete) return { amount: only };
  throw doubtAbout(
    'amount',
    `${numeric.map((column) => table.label(column)).join(' and ')} could each hold amounts`,
    table,
  );
}

function doubtAbout(role: ColumnRole, cause: string, table: Table): Doubt {
  const pair = role === 'amount' ? ', or --column in=COLUMN --column out=COLUMN' : '';
  const choices = table.columns.map((column) => `${role}=${table.header?.cells[column] || column + 1}`);
  return new Doubt(`${cause}; give --column ${role}=COLUMN${pair}, by header or number`, 'columns', choices);
}
