import type { Audited, Difference } from '@counterfoil/audit';
import { absolute, Balance, describeAmount, isNegative, type Amount } from '@counterfoil/money';
import { alignLeft, alignRight, compareText, displayWidth, plural } from '@counterfoil/text';
import { describeVerified } from './trust';

export function describeAudit(audited: Audited, to?: string, differences?: Difference[]): string {
  const { entries, asOf, offsets } = audited;
  const accounts = [
    ...audited.accounts,
    { account: '(exchanged at cost)', own: offsets.exchanged },
    { account: '(against virtual postings)', own: offsets.virtual },
  ];
  const rows = accounts.flatMap(({ account, own }) =>
    own.map((amount) => {
      const figure = describeAmount({ ...amount, quantity: absolute(amount.quantity) });
      return isNegative(amount.quantity) ? [account, '', figure] : [account, figure, ''];
    }),
  );
  return [
    describeVerified(audited),
    `ok: ${plural(entries, 'entry balances', 'entries balance')}\n`,
    `\nTrial balance at position ${asOf.position}${to === undefined ? '' : `, up to ${to}`}\n`,
    table([['Account', 'Debit', 'Credit'], ...rows, ...totalRows(accounts.flatMap(({ own }) => own))]),
    differences === undefined ? '' : `\n${describeComparison(differences)}`,
  ].join('');
}

function totalRows(amounts: Amount[]): string[][] {
  const debits = Balance.of(amounts.filter(({ quantity }) => !isNegative(quantity)));
  const credits = Balance.of(amounts.filter(({ quantity }) => isNegative(quantity)));
  return [...new Set(amounts.map(({ commodity }) => commodity))]
    .sort(compareText)
    .map((commodity) => [
      'Total',
      ...[debits, credits].map((side) =>
        describeAmount({ quantity: absolute(side.quantityOf(commodity)), commodity }),
      ),
    ]);
}

function describeComparison(differences: Difference[]): string {
  if (differences.length === 0) return 'ok: the server reports the same balances\n';
  const listed = (amounts: Amount[]): string => amounts.map(describeAmount).join(', ') || '0';
  return `Differences\n${table([
    ['Account', 'In the log', 'Reported'],
    ...differences.map(({ account, recomputed, reported }) => [
      account,
      listed(recomputed),
      listed(reported),
    ]),
  ])}`;
}

/** Names come from a log that nobody vouches for, and must not be able to redraw the terminal. */
function table(rows: string[][]): string {
  const plain = rows.map((row) => row.map((cell) => cell.replace(/\p{Cc}/gu, '\ufffd')));
  const widths = [0, 1, 2].map((column) =>
    plain.reduce((widest, row) => Math.max(widest, displayWidth(row[column] ?? '')), 0),
  );
  const aligned = (cell: string, column: number): string =>
    (column === 0 ? alignLeft : alignRight)(cell, widths[column] ?? 0);
  return plain.map((row) => `${row.map(aligned).join('  ').trimEnd()}\n`).join('');
}
