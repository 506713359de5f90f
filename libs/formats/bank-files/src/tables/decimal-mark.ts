/** A number such as 1,250 is read by the mark that others show, or by the only one that the balances allow. */
import { quantityOf, readNumberCell, type DecimalMark } from '@counterfoil/journal';
import { minorPlaces } from '@counterfoil/money';
import { doubtAboutMark } from '../doubt';
import { columnsOf } from './amount-columns';
import { isProven } from './balances';
import { Figures } from './figures';
import type { SortedTable } from './rows';
import type { ReadTable } from './totals';
import { bestTrial } from './verdict';

interface MarkedTable extends ReadTable {
  /** Unless no number depends on it. */
  mark?: DecimalMark;
  warnings: string[];
}

/** No country that writes in these scripts has a decimal comma. */
const scriptsWithDecimalPoint = /[\p{sc=Han}\p{sc=Hangul}\p{sc=Thai}\p{sc=Hebrew}]/u;

function isUnclear(cell = ''): boolean {
  const number = readNumberCell(cell);
  return number !== undefined && quantityOf(number, undefined) === undefined;
}

/** `elsewhere` is the mark that the file's other tables show. */
export function readWithMark(
  { table, rows, columns, choices }: SortedTable,
  given: DecimalMark | undefined,
  elsewhere: DecimalMark | undefined,
): MarkedTable {
  const withPoint = new Figures(table, rows, columns, '.');
  const readWith = (mark: DecimalMark): MarkedTable => {
    const [figures, warnings] = [mark === '.' ? withPoint : new Figures(table, rows, columns, mark), []];
    return { figures, trial: bestTrial(figures, columns, choices, warnings), mark, warnings };
  };
  const named = withPoint.numeric.filter(
    (column) => table.heading(column).namesAmount || table.heading(column).has('balance'),
  );
  const likely = given ?? withPoint.markIn(named.length > 0 ? named : withPoint.numeric) ?? elsewhere;
  if (likely !== undefined) return readWith(likely);

  const first = readWith('.');
  const { reading, form, runs } = first.trial;
  const used = [
    ...columnsOf(reading.source),
    ...reading.fees,
    ...(form.column === undefined ? [] : [form.column]),
  ];
  const shown = withPoint.markIn(used);
  if (shown !== undefined) return shown === '.' ? first : readWith(shown);
  const row = rows.find(
    ({ kind, cells }) => kind === 'movement' && used.some((column) => isUnclear(cells[column])),
  );
  const cell = used.map((column) => row?.cells[column]).find(isUnclear);
  if (row === undefined || cell === undefined) return { ...first, mark: undefined };
  const currency = runs.length === 1 ? runs[0]?.ordered[0]?.currency : undefined;
  if (currency !== undefined && minorPlaces(currency) === 0)
    return cell.includes(',') ? first : readWith(',');
  if (scriptsWithDecimalPoint.test(table.header?.cells.join() ?? '')) return first;
  const [agreeing, other] = [first, readWith(',')].sort((a, b) => a.trial.breaks - b.trial.breaks);
  if (agreeing?.trial.breaks === 0 && isProven(agreeing.trial) && other?.trial.breaks !== 0) return agreeing;
  throw doubtAboutMark(row.line, cell);
}
