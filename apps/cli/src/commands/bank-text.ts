import type { Reconciliation, StatementLine } from '@counterfoil/client';
import { isZero, negate, type Quantity } from '@counterfoil/money';
import { inColumns } from '../columns';

const itemsShownMax = 50;

function remarkOn({
  state,
  parts = [],
  duplicateOf,
  review,
  reason,
  payment,
  links = [],
}: StatementLine): string {
  if (state === 'duplicate') return `of ${duplicateOf}`;
  if (state === 'ignored') return reason ?? '';
  if (state === 'matched') return `to ${[...new Set(links.map(({ entry }) => entry))].join(' ')}`;
  if (payment !== undefined) return `as ${payment}`;
  const places = parts.map(
    ({ account, customer, vendor, amount }) =>
      `${account ?? customer ?? vendor ?? '?'}${parts.length > 1 ? ` ${amount}` : ''}`,
  );
  const warning =
    review && state !== 'imported'
      ? [`${review.isHeld ? 'held: ' : ''}${review.reason} (${review.line})`]
      : [];
  return [...places, ...warning].join(', ');
}

export const lineRow = (line: StatementLine): string[] => [
  line.id,
  line.date,
  line.amount,
  line.description,
  `${line.state} ${remarkOn(line)}`,
];

/** Goes from the book's balance to the bank's. */
export function reconciliationText(report: Reconciliation & { account: string }): string[] {
  const { account, date, currency, opening, notInBook, notOnStatement, unexplained, bankBalance } = report;
  const ifAny = (amount: Quantity | undefined, text: string): string[][] =>
    amount === undefined || isZero(amount) ? [] : [[amount, text]];
  const group = (title: string, total: Quantity, count: number, items: string[]): string[][] => {
    const more = count > itemsShownMax ? [`and ${count - itemsShownMax} more`] : [];
    return count === 0
      ? []
      : [[total, title], ...[...items.slice(0, itemsShownMax), ...more].map((text) => ['', `  ${text}`])];
  };
  const rows = [
    [report.bookBalance, 'in the book'],
    ...ifAny(
      opening.difference,
      `opening balance: before ${opening.date ?? 'its first line'} the bank had ${opening.bank} and the book ${opening.book}`,
    ),
    ...group(
      'on statements, and not in the book',
      notInBook.total,
      notInBook.count,
      notInBook.items.map(
        (line) => `${line.date} ${line.amount} ${line.description} (${line.id}, ${line.state})`,
      ),
    ),
    ...group(
      'in the book, and on no statement',
      negate(notOnStatement.total),
      notOnStatement.count,
      notOnStatement.items.map((item) => `${item.date} ${item.amount} ${item.description}`),
    ),
    ...ifAny(unexplained, 'not explained by the imported lines; a statement may be missing'),
    bankBalance === undefined
      ? ['?', 'at the bank; no statement states it, so give --balance']
      : [bankBalance, 'at the bank'],
  ];
  return [
    `${account} on ${date}${currency && `, in ${currency}`}: ${report.isReconciled ? '' : 'not '}reconciled\n`,
    ...inColumns(rows, [0]),
  ];
}
