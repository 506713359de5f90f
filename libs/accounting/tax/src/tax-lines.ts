/**
 * What documents and entries add to the tax summaries. An action whose postings to tax accounts are just the tax
 * that it states is added up. Any other is listed, and read again by each report, since what it means depends on
 * the chart of that moment.
 */
import type { IsoDate } from '@counterfoil/calendar';
import { postingDate, weightOf, type Entry, type EntryTax } from '@counterfoil/ledger';
import { isZero, negate, type Quantity } from '@counterfoil/money';
import type { CreditNote, Trade } from '@counterfoil/open-items';
import {
  addTo,
  kindNameOf,
  lineOf,
  type HistoryStep,
  type Side,
  type Summary,
  type SummaryLine,
} from '@counterfoil/records';
import type { BookEntry } from '@counterfoil/reports';
import { isPending, usesOfLineTax, type TaxAccountUse } from './tax-accounts';
import { codedFiguresOf, namedAccountsOf, taxesByCode, taxesOfStep } from './tax-items';

/** The latest of all returns that were ever filed, withdrawn ones too. */
export interface Filings {
  covers: number;
  through: IsoDate;
}

export interface TaxWatch {
  isTaxAccount(account: string): boolean;
  filings?: Filings;
}

type Late = [date: IsoDate, covers: number];

/** `quantity` is the base, and `value` the debit. What is entered for a day that had been filed is kept apart. */
export const codedTaxSummary: Summary<
  [use: TaxAccountUse, side: Side, code: string, account: string, currency: string, late?: Late]
> = { name: 'coded-tax' };
/** `value` is what documents have posted to the accounts in which their tax waits for payment. */
export const pendingTaxSummary: Summary<[account: string, currency: string, documentKind: string]> = {
  name: 'pending-tax',
};
export const taxAccountSummary: Summary<[account: string, use: TaxAccountUse]> = { name: 'tax-accounts' };
/** `unmatched` is an action whose entries could not be told, for which every document has to be read. */
export const listedTaxSummary: Summary<
  ['entry', position: number] | ['document', id: string] | ['unmatched']
> = { name: 'listed-tax' };

export const accountUsesOf = (document: Trade | CreditNote): [account: string, use: TaxAccountUse][] =>
  [...taxesByCode(document).values()].flatMap((tax) => usesOfLineTax(tax, document.side));

export function pendingAccountsOf(document: Trade | CreditNote): Set<string> {
  const waiting = 'waitingTax' in document ? (document.waitingTax?.parts ?? []) : [];
  return new Set([
    ...accountUsesOf(document).flatMap(([account, use]) => (isPending(use) ? account : [])),
    ...waiting.map(({ pendingAccount }) => pendingAccount),
  ]);
}

/** For some new steps of a document. `entries` are those of the same command, and each step takes its own out. */
export function taxLinesOfSteps(
  document: Trade | CreditNote,
  steps: HistoryStep[],
  entries: Map<string, BookEntry>,
  watch: TaxWatch,
): SummaryLine[] {
  const [taxes, pending] = [taxesByCode(document), pendingAccountsOf(document)];
  const lines: SummaryLine[] = [];
  let isListed = [...namedAccountsOf(document)].some((account) => watch.isTaxAccount(account ?? ''));
  for (const step of steps) {
    const rest = new Map<string, Quantity>();
    const filings = step.after === undefined ? undefined : watch.filings;
    lines.push(...codedLines(taxesOfStep(document, step, taxes), step.date, filings, rest));
    for (const id of step.entries) {
      const entry = entries.get(id)?.entry;
      entries.delete(id);
      if (entry === undefined || entry.taxes !== undefined || !addPostings(rest, entry, step.date, watch))
        lines.push(lineOf(listedTaxSummary, ['unmatched']));
    }
    for (const [key, debit] of rest) {
      if (isZero(debit)) continue;
      const [account = '', currency = ''] = key.split('\t');
      if (pending.has(account))
        lines.push(
          lineOf(pendingTaxSummary, [account, currency, kindNameOf(document.id)], step.date, '0', debit),
        );
      else isListed = true;
    }
  }
  if (isListed) lines.push(lineOf(listedTaxSummary, ['document', document.id]));
  return lines;
}

/** For an entry that no invoice, bill or credit note has among its steps. */
export function taxLinesOfEntry({ position, entry }: BookEntry, watch: TaxWatch): SummaryLine[] {
  if (!entry.postings.some(({ account }) => watch.isTaxAccount(account))) return [];
  const rest = new Map<string, Quantity>();
  const { taxes = [], date, postings } = entry;
  const lines = codedLines(taxes, date, watch.filings, rest);
  const isAsStated =
    taxes.some((tax) => postings.some(({ account }) => account === tax.account)) &&
    taxes.every(({ account, reverseAccount = account }) =>
      [account, reverseAccount].every((own) => watch.isTaxAccount(own)),
    ) &&
    addPostings(rest, entry, date, watch) &&
    [...rest.values()].every(isZero);
  return isAsStated ? lines : [lineOf(listedTaxSummary, ['entry', position])];
}

function codedLines(
  taxes: EntryTax[],
  date: IsoDate,
  filings: Filings | undefined,
  rest: Map<string, Quantity>,
): SummaryLine[] {
  const late: [] | [Late] = filings !== undefined && date <= filings.through ? [[date, filings.covers]] : [];
  return taxes.flatMap((tax) =>
    codedFiguresOf(tax).map(({ use, account, base, debit }) => {
      addTo(rest, `${account}\t${tax.currency}`, negate(debit));
      return lineOf(
        codedTaxSummary,
        [use, tax.side, tax.code, account, tax.currency, ...late],
        date,
        base,
        debit,
      );
    }),
  );
}

/** False if one of its postings to a tax account is on another day. */
function addPostings(rest: Map<string, Quantity>, entry: Entry, date: IsoDate, watch: TaxWatch): boolean {
  for (const posting of entry.postings) {
    if (!watch.isTaxAccount(posting.account)) continue;
    if (postingDate(entry, posting) !== date) return false;
    const { commodity, quantity } = weightOf(posting);
    addTo(rest, `${posting.account}\t${commodity}`, quantity);
  }
  return true;
}
