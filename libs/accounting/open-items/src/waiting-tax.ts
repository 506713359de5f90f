/**
 * A credit note that leaves the party a credit has moved no money yet. Its tax that is due on payment waits
 * in the pending account, and is taken back as the credit is refunded or applied.
 */
import type { Catalog } from '@counterfoil/ledger';
import { isZero, negate, type Quantity } from '@counterfoil/money';
import { Minor, usualAccount, type Holdings, type Side, type TaxFigures } from '@counterfoil/records';
import { taxFiguresOf } from './carrying-amounts';
import type { CreditNote, WaitingTax } from './funds';
import { pendingAccountOf, type Part } from './parts';
import type { TradeLine } from './trade';

/**
 * Under the cash method all tax is due on payment, whatever its code says. A strict chart without pending
 * accounts has nowhere to hold it.
 */
export function dueOnPayment(lines: TradeLine[], side: Side, catalog: Catalog): TradeLine[] {
  const owed = usualAccount(catalog, 'pending-output-tax');
  const reclaimed = usualAccount(catalog, 'pending-input-tax');
  if (catalog.settings?.strict && [owed, reclaimed].some((account) => !catalog.get('account', account)))
    return lines;
  return lines.map((line) => ({
    ...line,
    taxes: line.taxes.map((tax) => ({
      ...tax,
      pendingAccount: (side === 'sale') !== (tax.isWithheld === true) ? owed : reclaimed,
      pendingReverseAccount: tax.reverseAccount && owed,
    })),
  }));
}

/** `credited` is how much of a part goes to the party's credit, in the book's currency. */
export function waitingTaxOf(all: Part[], credited: (part: Part) => Quantity): WaitingTax | undefined {
  const parts = all.flatMap((part): WaitingTax['parts'] => {
    const [pendingAccount, value] = [pendingAccountOf(part), credited(part)];
    if (pendingAccount === undefined || part.tax === undefined || isZero(value)) return [];
    const isReverse = part.type === 'reverse' || undefined;
    return [
      { unit: part.line.unit, account: part.account, pendingAccount, code: part.tax.code, isReverse, value },
    ];
  });
  const bases = taxFiguresOf(all, (part, tax) => (tax.pendingAccount === undefined ? '0' : credited(part)))
    .filter(({ base }) => !isZero(base))
    .map(({ code, base }) => ({ code, value: base }));
  return parts.length + bases.length > 0 ? { parts, bases } : undefined;
}

/** Holds back the share that is still unapplied. Returns what that adds to the tax report. */
export function holdWaitingTax(note: CreditNote, targets: Holdings): TaxFigures[] {
  if (note.waitingTax === undefined) return [];
  const waiting = (value: Quantity): Quantity =>
    isZero(note.amount) ? '0' : new Minor(note.bookCurrency).share(value, note.unapplied, note.amount);
  const figures = note.waitingTax.bases.map(({ code, value }): TaxFigures => ({
    code,
    base: waiting(value),
    tax: '0',
  }));
  for (const { unit, account, pendingAccount, code, isReverse, value } of note.waitingTax.parts) {
    const held = waiting(value);
    targets.move(unit, pendingAccount, account, held);
    figures.push({
      code,
      base: '0',
      ...(isReverse ? { tax: '0', selfAssessed: negate(held) } : { tax: held }),
    });
  }
  return figures;
}
