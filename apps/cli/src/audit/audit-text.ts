import type { Audited, Difference } from '@counterfoil/audit';
import { absolute, Balance, describeAmount, isNegative, type Amount } from '@counterfoil/money';
import { compareText, plural } from '@counterfoil/text';
import { figuresTable } from '../figures-table';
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
    figuresTable([['Account', 'Debit', 'Credit'], ...rows, ...totalRows(accounts.flatMap(({ own }) => own))]),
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
  return `Differences\n${figuresTable([
    ['Account', 'In the log', 'Reported'],
    ...differences.map(({ account, recomputed, reported }) => [
      account,
      listed(recomputed),
      listed(reported),
    ]),
  ])}`;
}
