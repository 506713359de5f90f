import type { EInvoice } from '@counterfoil/e-invoices';
import type { TrialPosting } from '@counterfoil/inbox';
import { isNegative } from '@counterfoil/money';
import { exceeds, type Side } from '@counterfoil/records';
import { inColumns } from '../columns';

export function invoiceText(invoice: EInvoice, wouldPost: Record<Side, TrialPosting>): string[] {
  const { kind, number, issueDate, dueDate, currency, seller, buyer, terms } = invoice;
  const totals = (['net', 'tax', 'gross', 'prepaid', 'rounding', 'thirdParty', 'payable'] as const).flatMap(
    (name) =>
      invoice[name] === undefined
        ? []
        : [[invoice[name], '', name === 'thirdParty' ? 'for third parties' : name]],
  );
  const lines = [...invoice.lines, ...invoice.adjustments].map(
    ({ net, taxCategory, taxRate, description }) => [
      net,
      taxRate === undefined ? taxCategory : `${taxCategory} ${taxRate}%`,
      description,
    ],
  );
  const name = (terms?.type.name ?? kind).replace(/^./, (first) => first.toUpperCase());
  const { refusal } = wouldPost.purchase;
  return [
    `${name} ${number} of ${issueDate} in ${currency}${dueDate ? `, due ${dueDate}` : ''}\n`,
    `From ${seller.name} to ${buyer.name}\n`,
    ...inColumns([...lines, ...totals], [0]),
    ...effectsOf(invoice).map((effect) => `${effect}\n`),
    ...(refusal === undefined
      ? (['purchase', 'sale'] as const).flatMap((side) => postingsText(side, wouldPost[side]))
      : [`It cannot be posted: ${refusal}\n`]),
  ];
}

/** What it would do beyond its own postings, in a book that has what it refers to. */
function effectsOf({ kind, gross, prepaid = '0', terms, taxInAccountingCurrency: tax }: EInvoice): string[] {
  const earlier = terms?.preceding.join(', ') ?? '';
  const isCredit = (kind === 'creditNote') !== isNegative(gross);
  const isCorrection = terms?.type.purpose === 'correction';
  return [
    isCredit && earlier !== '' && `It credits ${earlier}.`,
    !isCredit && isCorrection && `It replaces ${earlier || 'the invoice with its number'}, which is voided.`,
    !isCredit &&
      exceeds(prepaid, '0') &&
      "What is prepaid is taken from the party's advances, where the book has them.",
    terms?.taxPoint !== undefined && `Its tax point is ${terms.taxPoint}.`,
    terms?.taxOnPayment === true && 'Its tax is due when it is paid.',
    tax !== undefined && `In a book in ${tax.commodity} its tax is ${tax.quantity}.`,
  ].filter((effect) => effect !== false);
}

function postingsText(side: Side, { postings, warnings }: TrialPosting): string[] {
  return [
    `As a ${side} in a new book:\n`,
    ...inColumns(
      postings.map(({ account, amount }) => [amount.quantity, account]),
      [0],
    ),
    ...warnings.map((warning) => `  ${warning}\n`),
  ];
}
