/** What a command's events do to foreign bank accounts and to revaluations, whichever command it was. */
import type { IsoDate } from '@counterfoil/calendar';
import type { BookEvent, Catalog } from '@counterfoil/ledger';
import type { OpenItem } from '@counterfoil/open-items';
import { foreignBankAccounts, restateRevaluations, type BankAccount } from '@counterfoil/payments';
import type { Job } from '@counterfoil/records';
import { foreignMovementsOf } from './movements';
import { beginning, realiseFrom } from './realising';

/** The job that posts the exchange differences, to be run on the book as the events leave it. */
export function exchangeFollowUp(events: BookEvent[], catalog: Catalog): Job | undefined {
  const bookCurrency = catalog.settings?.currency;
  if (bookCurrency === undefined) return undefined;
  const changedFrom = new Map<string, IsoDate>();
  let earliest: IsoDate | undefined;
  const note = (date: IsoDate, account?: string): void => {
    if (earliest === undefined || date < earliest) earliest = date;
    if (account !== undefined && date <= (changedFrom.get(account) ?? date)) changedFrom.set(account, date);
  };
  for (const event of events) {
    if (event.type === 'EntryPosted')
      for (const { account, date } of foreignMovementsOf('', event.data)) note(date, account);
    else if (event.type === 'PriceRecorded') note(event.data.date);
    else if (event.type === 'PriceWithdrawn') note(beginning);
    else if (event.type === 'RecordChanged') {
      const record: Partial<OpenItem & BankAccount> = event.data.record;
      if ((record.currency ?? bookCurrency) === bookCurrency) continue;
      const step = record.history?.at(-1);
      if (event.data.kind === 'bank-account') note(beginning, record.account);
      else if (step !== undefined) note(step.date);
    }
  }
  const from = earliest;
  if (from === undefined) return undefined;
  return {
    run(work) {
      if (changedFrom.size > 0)
        for (const { account, currency } of foreignBankAccounts(work, bookCurrency)) {
          const date = changedFrom.get(account);
          if (date !== undefined) realiseFrom(work, { account, currency, bookCurrency }, date);
        }
      restateRevaluations(work, from);
    },
  };
}
