/** The general ledger as rows for a spreadsheet, and as rows for paper. */
import type { GeneralLedgerRow } from '@counterfoil/contract';
import { isZero, type Quantity } from '@counterfoil/money';
import type { PrintedRow, PrintedTable, TableCell } from '@counterfoil/printing';
import type { GeneralLedger, LedgerPart } from '@counterfoil/reports';

type Parts = AsyncIterable<LedgerPart<GeneralLedgerRow>>;

/** With widths in characters. */
const sheetWidths = {
  ...{ row: 9, code: 8, account: 34, entry: 14, date: 11, description: 40, document: 16 },
  ...{ debit: 15, credit: 15, balance: 15, currency: 9, quantity: 12, commodity: 11, value: 15 },
  ...{ actor: 22, 'recorded-at': 25, 'entry-id': 38 },
};
export const sheetColumns = Object.entries(sheetWidths).map(([title, width]) => ({ title, width }));

type SheetRow = Partial<Record<keyof typeof sheetWidths, TableCell>>;

const columnNames = Object.keys(sheetWidths) as (keyof SheetRow)[];
const cellsOf = (row: SheetRow): TableCell[] => columnNames.map((name) => row[name] ?? '');
const side = (figure: Quantity): TableCell => (isZero(figure) ? '' : { figure });

/** Only postings have a debit or credit, so those columns can be summed as they are. */
export async function* sheetRows(
  { from, to, warnings }: GeneralLedger,
  parts: Parts,
): AsyncIterable<TableCell[][]> {
  for await (const { section, isFirst, lines, sums } of parts) {
    const { code, account, currency, opening, closing, value } = section;
    const rows = lines.map((line): SheetRow => ({
      row: 'posting',
      code,
      account,
      entry: line.number,
      date: line.date,
      description: line.description,
      document: line.document,
      debit: side(line.debit),
      credit: side(line.credit),
      balance: { figure: line.balance },
      currency,
      quantity: line.amount && { figure: line.amount.quantity },
      commodity: line.amount?.commodity,
      actor: line.actor,
      'recorded-at': line.recordedAt,
      'entry-id': line.entryId,
    }));
    if (isFirst)
      rows.unshift({ row: 'opening', code, account, currency, date: from, balance: { figure: opening } });
    if (sums)
      rows.push({
        ...{ row: 'closing', code, account, currency, date: to, balance: { figure: closing } },
        value: value === null ? undefined : { figure: value },
      });
    yield rows.map(cellsOf);
  }
  yield warnings.map((description) => cellsOf({ row: 'note', description }));
}

export function printedLedger(ledger: GeneralLedger, parts: Parts): PrintedTable {
  const texts = {
    Date: 48,
    Entry: 102,
    Description: 178,
    Document: 80,
    'Recorded by': 92,
    'Recorded, UTC': 76,
  };
  return {
    title: 'General ledger',
    columns: [
      ...Object.entries(texts).map(([title, width]) => ({ title, width })),
      ...['Debit', 'Credit', 'Balance'].map((title) => ({ title, width: 64, isFigure: true })),
    ],
    pages: printedRows(ledger, parts),
  };
}

async function* printedRows(ledger: GeneralLedger, parts: Parts): AsyncIterable<PrintedRow[]> {
  const labelled = (label: string, ...figures: (Quantity | undefined)[]): TableCell[] => [
    ...['', '', label, '', '', ''],
    ...figures.map((figure) => (figure === undefined ? '' : { figure })),
  ];
  for await (const { section, isFirst, lines, sums } of parts) {
    const { code, account, currency, opening, closing, value } = section;
    const isForeign = currency !== ledger.currency;
    const rows = lines.map(({ amount, ...line }): PrintedRow => ({
      cells: [
        ...[
          line.date,
          line.number,
          line.description + (amount ? ` (${amount.quantity} ${amount.commodity})` : ''),
        ],
        ...[
          line.document ?? '',
          line.actor,
          line.recordedAt.slice(0, 'YYYY-MM-DDTHH:MM:SS'.length).replace('T', ' '),
        ],
        ...[side(line.debit), side(line.credit), { figure: line.balance }],
      ],
    }));
    const heading = [code, account, isForeign && `in ${currency || 'no commodity'}`]
      .filter(Boolean)
      .join('  ');
    if (isFirst)
      rows.unshift(
        { kind: 'heading', cells: [heading] },
        { cells: labelled('Opening balance', undefined, undefined, opening) },
      );
    if (sums)
      rows.push({
        kind: 'sum',
        cells: labelled('Totals and closing balance', sums.debit, sums.credit, closing),
      });
    if (sums && isForeign && value !== null)
      rows.push({ cells: labelled(`In ${ledger.currency} on ${ledger.to}`, undefined, undefined, value) });
    yield rows;
  }
  yield [
    { kind: 'heading', cells: [ledger.account === undefined ? 'All accounts' : `All of ${ledger.account}`] },
    { kind: 'sum', cells: labelled('Closing balances', ledger.totals.debit, ledger.totals.credit) },
    ...ledger.warnings.map((warning): PrintedRow => ({ kind: 'note', cells: [warning] })),
  ];
}
