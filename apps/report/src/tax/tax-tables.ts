/** The tax report as tables, for CSV files and workbooks. */
import { isZero, type Quantity } from '@counterfoil/money';
import type { NamedTable, TableCell } from '@counterfoil/printing';
import type { TaxItem, TaxReport } from '@counterfoil/tax';

const figures = (...all: Quantity[]): TableCell[] => all.map((figure) => ({ figure }));

/** What is not output or input tax has a side of its own, so that a sum by side stays right. */
export function taxTable({ rows, withheld, returnsPaid }: TaxReport): NamedTable {
  const apart = (period: string, side: string, currency: string, amount: Quantity): TableCell[][] =>
    isZero(amount) ? [] : [[period, side, '', currency, '', ...figures(amount), '']];
  return {
    name: 'Tax',
    columns: ['period', 'side', 'code', 'currency', 'base', 'tax', 'self-assessed'],
    rows: [
      ...rows.map((row) => [
        ...[row.period, row.side, row.code, row.currency],
        ...figures(row.base, row.tax, row.selfAssessed),
      ]),
      ...withheld.map((row) => [
        ...[row.period, `withheld-on-${row.side}`, row.code, row.currency],
        ...[...figures(row.base, row.tax), ''],
      ]),
      ...returnsPaid.flatMap(({ date, currency, paid, withheld: paidIn }) => [
        ...apart(date, 'return-paid', currency, paid),
        ...apart(date, 'withheld-paid', currency, paidIn),
      ]),
    ],
  };
}

export function itemsTable(items: TaxItem[]): NamedTable {
  return {
    name: 'Entries',
    columns: [
      ...['date', 'reported-on', 'type', 'use', 'side', 'code', 'account', 'description', 'currency'],
      ...['base', 'tax', 'document', 'entries', 'return'],
    ],
    rows: items.map((item) => [
      ...[item.date, item.reportedOn, item.type, item.use, item.side, item.code ?? '', item.account],
      ...[item.description, item.currency, ...figures(item.base, item.tax)],
      ...[item.document ?? '', item.entries.join(' '), item.taxReturn ?? ''],
    ]),
  };
}

export function workbookTables(report: TaxReport, items: TaxItem[]): NamedTable[] {
  const owed: NamedTable = {
    name: 'Owed',
    columns: [
      ...['from', 'to', 'currency', 'opening', 'brought-forward', 'payable', 'paid', 'unexplained'],
      ...['closing', 'reported-later'],
    ],
    rows: report.owed.map((own) => [
      ...[report.from, report.to, own.currency],
      ...figures(own.opening, own.broughtForward, own.payable, own.paid, own.unexplained),
      ...figures(own.closing, own.reportedLater),
    ]),
  };
  const accounts: NamedTable = {
    name: 'Accounts',
    columns: [
      'account',
      'currency',
      'opening',
      'brought-forward',
      'coded',
      'uncoded',
      'returns',
      'unexplained',
      'closing',
    ],
    rows: report.accounts.map((own) => [
      ...[own.account, own.currency],
      ...figures(
        own.opening,
        own.broughtForward,
        own.coded,
        own.uncoded,
        own.returns,
        own.unexplained,
        own.closing,
      ),
    ]),
  };
  return [taxTable(report), owed, accounts, itemsTable(items)];
}

/** On paper they take much room and lead nowhere. */
export function withoutEntryIds({ name, columns, rows }: NamedTable): NamedTable {
  const isKept = (_: unknown, at: number): boolean => columns[at] !== 'entries';
  return { name, columns: columns.filter(isKept), rows: rows.map((row) => row.filter(isKept)) };
}
