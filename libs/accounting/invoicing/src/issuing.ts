/** What approval fixes on a document besides its figures. */
import { issuedDetails, mixedMethodsWarning, type OpenItem, type Trade } from '@counterfoil/open-items';
import type { Party } from '@counterfoil/parties';
import { methods } from '@counterfoil/ledger';
import type { UnitOfWork } from '@counterfoil/records';

export function keepAsIssued({ catalog }: UnitOfWork, document: OpenItem, party: Party): void {
  document.partyName = party.name;
  document.issued = issuedDetails(party, catalog.settings);
}

/** The book may have been given a currency since the draft was made. */
export function takeBookCurrency({ catalog }: UnitOfWork, document: OpenItem): void {
  document.bookCurrency = catalog.settings?.currency ?? document.bookCurrency;
}

export function warnOfMixedMethods({ catalog }: UnitOfWork, trade: Trade): void {
  const used = methods.filter((method) => method === trade.method || catalog.get('documentMethod', method));
  const warning = mixedMethodsWarning(used, catalog.settings?.method);
  if (warning !== undefined) (trade.warnings ??= []).push(warning);
}
