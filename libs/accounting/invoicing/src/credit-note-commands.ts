import type { IsoDate } from '@counterfoil/calendar';
import { refuse } from '@counterfoil/ledger';
import type { Quantity } from '@counterfoil/money';
import {
  bills,
  creditNotes,
  dueOnPayment,
  partsOf,
  postChange,
  tradesOn,
  waitingReturnOf,
  waitingTaxOf,
  type CreditedLine,
  type CreditLineInput,
  type CreditNote,
  type LineInput,
  type Trade,
} from '@counterfoil/open-items';
import { reverseOrderCredit } from '@counterfoil/orders';
import { partiesOn } from '@counterfoil/parties';
import {
  creditsAccountOf,
  postFunds,
  postFundsChange,
  settleWith,
  undoAllocations,
} from '@counterfoil/payments';
import {
  activeMaster,
  annotate,
  currenciesOf,
  dateFrom,
  documentFor,
  hasEffect,
  isPositive,
  lastDateOf,
  Minor,
  nameOf,
  newDocument,
  nextNumber,
  postingDateOf,
  rateOn,
  reach,
  usualAccount,
  type Annotated,
  type Dated,
  type Side,
  type UnitOfWork,
} from '@counterfoil/records';
import { StockRun } from '@counterfoil/stock';
import { credit, creditedLines, showCredit } from './crediting';
import { keepAsIssued, takeBookCurrency } from './issuing';
import { dateOnApproval, postedAtOnce, undatedMark } from './own-date';
import { completeLines, price, stateTax, type StatedTaxInput } from './pricing';
import { checkTotal } from './trade-commands';

export interface CreditNoteInput extends Annotated, Dated, StatedTaxInput {
  /** An invoice or bill. The side, party and currency are then its own. */
  document?: string;
  credits?: CreditLineInput[];
  side?: Side;
  party?: string;
  currency?: string;
  rate?: Quantity;
  /** For a credit note that is tied to no document. */
  lines?: LineInput[];
  pricesIncludeTax?: boolean;
  reference?: string;
  approve?: boolean;
  /** With `approve`, the day on which a vendor's credit is posted, if that is not its own date. */
  postingDate?: IsoDate;
}

/** Not yet saved, and without lines. */
export function draftCreditNote(
  work: UnitOfWork,
  side: Side,
  input: CreditNoteInput,
  trade?: Trade,
): CreditNote {
  const party = trade
    ? { id: trade.party, name: trade.partyName }
    : activeMaster(
        work,
        partiesOn(side),
        input.party ?? refuse('invalid_request', 'give it, or a document', 'party'),
        'party',
      );
  return {
    ...newDocument(work, creditNotes, 'draft', input.date ?? work.today, input),
    side,
    ...undatedMark(side, input.date),
    party: party.id,
    partyName: party.name,
    document: trade?.id,
    documentNumber: trade?.number,
    reference: input.reference,
    ...(trade
      ? { currency: trade.currency, bookCurrency: trade.bookCurrency, rate: trade.rate }
      : { ...currenciesOf(work, input.currency), rate: input.rate }),
    lines: [],
    net: '0',
    tax: '0',
    gross: '0',
    amount: '0',
    value: '0',
    unapplied: '0',
    unappliedValue: '0',
    creditsAccount: creditsAccountOf(work, side),
    allocations: [],
    refunds: [],
    held: [],
    history: [],
    movements: [],
  };
}

export const returnsAccountOf = ({ catalog }: UnitOfWork, side: Side): string | undefined =>
  side === 'sale' ? usualAccount(catalog, 'sales-returns') : undefined;

export function createCreditNote(work: UnitOfWork, input: CreditNoteInput): CreditNote {
  const { document } = input;
  const side = input.side ?? (document !== undefined && work.get(bills, document) ? 'purchase' : 'sale');
  const note = draftCreditNote(
    work,
    side,
    input,
    document === undefined ? undefined : creditable(work, side, document),
  );
  amend(work, note, input, 'create');
  return note;
}

export function editCreditNote(work: UnitOfWork, name: string, input: CreditNoteInput): void {
  const note = documentFor(work, creditNotes, name, 'edit');
  for (const field of ['document', 'side', 'party', 'currency'] as const)
    if ((input[field] ?? note[field]) !== note[field])
      refuse('invalid_request', 'it cannot change; cancel this credit note and make another', field);
  if (input.date !== undefined) {
    reach(note, 'draft', (note.date = input.date));
    delete note.isUndated;
  }
  amend(work, note, input, 'edit');
}

export function approveCreditNote(
  work: UnitOfWork,
  name: string,
  { date, rate }: Dated & { rate?: Quantity },
): void {
  const note = documentFor(work, creditNotes, name, 'approve');
  if (note.document === undefined) note.rate = rate ?? note.rate;
  else if (rate !== undefined) refuse('invalid_request', 'it is that of the document', 'rate');
  approve(work, note, date);
}

function amend(work: UnitOfWork, note: CreditNote, input: CreditNoteInput, action: 'create' | 'edit'): void {
  annotate(note, input);
  note.reference = input.reference ?? note.reference;
  if (note.document !== undefined) {
    for (const field of ['lines', 'pricesIncludeTax', 'rate', 'tax', 'taxes'] as const)
      if (input[field] !== undefined)
        refuse(
          'invalid_request',
          "a credit note for a document takes credits, at the document's prices and rate",
          field,
        );
    note.credits = input.credits ?? note.credits;
    const trade = creditable(work, note.side, note.document);
    showCredit(note, trade, creditedLines(trade, note.credits));
  } else {
    if (input.credits !== undefined) refuse('invalid_request', 'they need a document', 'credits');
    const { taxCode } = activeMaster(work, partiesOn(note.side), note.party, 'party');
    if (input.lines !== undefined)
      note.lines = completeLines(work, note.side, input.lines, taxCode, returnsAccountOf(work, note.side));
    note.pricesIncludeTax = input.pricesIncludeTax ?? note.pricesIncludeTax;
    note.rate = input.rate ?? note.rate;
    checkUnstocked(note);
    stateTax(note, input);
    price(work, note, note.date);
  }
  const date = postedAtOnce(note, input);
  if (date !== undefined) approve(work, note, date);
  else work.save(creditNotes, note, action);
}

export function checkUnstocked({ lines, side }: CreditNote): void {
  const index = lines.findIndex(({ stock }) => stock);
  if (side === 'purchase' && index >= 0)
    refuse(
      'wrong_item_kind',
      "a vendor's credit for a stocked item must name its bill",
      `lines[${index}].item`,
    );
  const added = lines.findIndex(({ addsToCostOf, spreadBy }) => addsToCostOf ?? spreadBy);
  if (added >= 0)
    refuse(
      'invalid_request',
      'a credit of freight or duty must name its bill',
      `lines[${added}].addsToCostOf`,
    );
}

function approve(work: UnitOfWork, note: CreditNote, given: IsoDate | undefined): void {
  if (note.document === undefined) {
    dateOnApproval(note, work.openDate(given));
    price(work, note, note.date);
    checkTotal(note);
    approveUntied(work, note, work.openDate(given));
    return postFunds(work, note);
  }
  const trade = creditable(work, note.side, note.document);
  const lines = creditedLines(trade, note.credits);
  showCredit(note, trade, lines);
  checkTotal(note);
  approveTied(
    work,
    note,
    trade,
    lines,
    dateFrom(work, given, postingDateOf(trade), `the approval of ${nameOf(trade)}`),
  );
}

function takeEffect(work: UnitOfWork, note: CreditNote, date: IsoDate): void {
  dateOnApproval(note, date);
  keepAsIssued(work, note, work.copyOf(partiesOn(note.side), note.party, 'party'));
  reach(note, 'approved', date);
  note.number ??= nextNumber(work, creditNotes, note);
}

/**
 * Approves a credit note that is tied to no document, so all of it becomes the party's credit. The caller
 * posts and saves it.
 */
export function approveUntied(work: UnitOfWork, note: CreditNote, date: IsoDate): void {
  takeEffect(work, note, date);
  takeBookCurrency(work, note);
  note.rate = rateOn(work, note, date, note.rate);
  note.unapplied = note.amount = note.gross;
  note.unappliedValue = note.value = new Minor(note.bookCurrency).times(note.gross, note.rate);
  const method = work.catalog.settings?.method ?? (note.isStated ? 'accrual' : 'cash');
  const lines = method === 'cash' ? dueOnPayment(note.lines, note.side, work.catalog) : note.lines;
  note.waitingTax = waitingTaxOf(partsOf({ ...note, lines }), ({ value }) => value);
  if (method === 'cash') note.waitingReturn = waitingReturnOf(note, work.catalog);
}

export function approveTied(
  work: UnitOfWork,
  note: CreditNote,
  trade: Trade,
  lines: CreditedLine[],
  date: IsoDate,
  statedTax?: Quantity,
): void {
  takeEffect(work, note, date);
  credit(work, note, trade, lines, date, statedTax);
  // Money that was already paid for the credited lines is applied to the lines that are still open.
  if (isPositive(note.unapplied) && isPositive(trade.open)) settleWith(work, note, trade, { date });
  postChange(work, trade, {
    action: 'credit',
    date,
    title: `Credit note ${nameOf(note)} for`,
    by: note,
    owner: note,
  });
  postFunds(work, note);
}

export function voidCreditNote(work: UnitOfWork, name: string, input: Dated & { reason?: string }): void {
  const note = documentFor(work, creditNotes, name, 'void');
  const { reason } = input;
  const date = dateFrom(work, input.date, lastDateOf(note), 'its last change');
  const run = new StockRun(work, note, date);
  const trade = note.document === undefined ? undefined : work.copyOf(tradesOn(note.side), note.document);
  const credited = trade?.settlements.find(({ by, credit }) => by === note.id && credit)?.credit?.lines;
  run.mirror(note.movements, (line) => (note.side === 'sale' ? credited?.[line]?.cost : undefined));
  note.movements.push(...run.finish());
  if (trade !== undefined) {
    reverseOrderCredit(work, note, trade, date);
    trade.settlements = trade.settlements.filter(({ by }) => by !== note.id);
    for (const allocation of note.allocations)
      if (allocation.document === trade.id) allocation.undoneOn ??= date;
    postChange(work, trade, {
      action: 'reverse-credit',
      date,
      title: `Void of credit note ${nameOf(note)} for`,
      by: note,
      owner: note,
      reason,
    });
  }
  undoAllocations(work, note, { date, reason });
  reach(note, 'void', date);
  postFundsChange(work, note, { action: 'void', date, title: 'Void of credit note', reason });
}

function creditable(work: UnitOfWork, side: Side, name: string): Trade {
  const trade = work.copyOf(tradesOn(side), name, 'document');
  return hasEffect(trade)
    ? trade
    : refuse(
        'wrong_state',
        `${nameOf(trade)} is ${trade.state}; only an approved or paid one can be credited`,
        'document',
      );
}
