/**
 * Under the cash method a credit note that is tied to no document has moved no money. What it takes from income or
 * expenses is deferred, and counts as the credit is refunded or applied.
 */
import { isResult, roleOf, type Catalog } from '@counterfoil/ledger';
import { Minor, usualAccount, type Holdings } from '@counterfoil/records';
import type { CreditNote } from './funds';
import type { Part } from './parts';

/** A strict chart without an account for deferrals has nowhere to hold it. */
export function waitingReturnOf({ side, lines }: CreditNote, catalog: Catalog): CreditNote['waitingReturn'] {
  const account = usualAccount(catalog, side === 'sale' ? 'deferred-revenue' : 'prepaid');
  if (catalog.settings?.strict && !catalog.get('account', account)) return undefined;
  return {
    account,
    lines: lines.flatMap((line, index) => (isResult(roleOf(line.account, catalog)) ? index : [])),
  };
}

export function holdWaitingReturn(note: CreditNote, parts: Part[], targets: Holdings): void {
  const { waitingReturn, bookCurrency, unapplied, amount } = note;
  for (const { type, line, lineIndex, account, value } of parts)
    if (waitingReturn?.lines.includes(lineIndex) && (type === 'net' || type === 'cost'))
      targets.move(
        line.unit,
        waitingReturn.account,
        account,
        new Minor(bookCurrency).share(value, unapplied, amount),
      );
}
