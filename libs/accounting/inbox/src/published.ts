/** What another system publishes: finished documents under its own numbers. Each takes effect at once. */
import type { IsoDate } from '@counterfoil/calendar';
import {
  approveUntied,
  approveTied,
  checkReference,
  checkUnstocked,
  draftCreditNote,
  draftTrade,
  returnsAccountOf,
  takeEffect,
  voidCreditNote,
  voidTrade,
} from '@counterfoil/invoicing';
import { refuse } from '@counterfoil/ledger';
import { isNegative, isZero, subtract, type Quantity } from '@counterfoil/money';
import {
  awaitingNumber,
  bills,
  creditNotes,
  invoices,
  isPayment,
  payments,
  tradesOn,
  type Awaited,
  type OpenItem,
  type Funds,
  type Trade,
} from '@counterfoil/open-items';
import {
  allocateAll,
  allocateTo,
  draftPayment,
  fits,
  postFunds,
  postFundsChange,
  voidPayment,
  type PaymentDetails,
} from '@counterfoil/payments';
import {
  copy,
  exceeds,
  isLive,
  isPositive,
  least,
  Minor,
  nameOf,
  numberIndex,
  postingDateOf,
  titleOf,
  type DocumentKind,
  type Job,
  type Side,
  type UnitOfWork,
} from '@counterfoil/records';
import { advanceAccountOf, deductAdvances } from './advances';
import { replaceCorrected, successorOf } from './corrections';
import { accountingTaxOf, takeAccountingTax, takeExtras } from './extra-lines';
import { postingDayOf, supplyDayOf } from './posting-day';
import { matchAnyPrepaid, matchLateAdvance, matchPrepaid, refundPrepaid, settlePrepaid } from './prepaid';
import { negated, takeStated, type StatedDocument } from './stated';
import { creditsOn } from './stated-credit';
import { partyIndexes, partyOf, type StatedParty } from './stated-party';
import { checkNumber, oneOf, tradeNumbered } from './numbers';

export interface StatedCreditNote extends StatedDocument {
  /** The number of the invoice or bill that it credits. */
  document?: string;
}

export interface StatedPayment extends Omit<PaymentDetails, 'date' | 'externalId' | 'source'> {
  number: string;
  date: IsoDate;
  side?: Side;
  party?: StatedParty;
  currency?: string;
  amount: Quantity;
  /** By the numbers of invoices or bills. Left out, the party's oldest due are paid first, and then its next. */
  allocations?: { document: string; amount?: Quantity; discount?: Quantity }[];
}

export const voidableKinds = ['invoice', 'bill', 'credit-note', 'payment'] as const;

export interface StatedVoid {
  kind: (typeof voidableKinds)[number];
  number: string;
  party?: StatedParty;
  date?: IsoDate;
  reason?: string;
}

export function publishedTrade(side: Side, source: string, stated: StatedDocument): Job {
  // A correction below zero states only the difference.
  if (isNegative(stated.gross))
    return publishedCreditNote(side, source, { ...negated(stated), document: stated.preceding?.[0] });
  const { number, date, dueDate, currency, rate, reference, notes, data, attachments, force } = stated;
  return {
    looksUp: [
      numberIndex(tradesOn(side), number),
      awaitingNumber(side, number),
      ...partyIndexes(side, source, stated.party),
    ],
    run(work) {
      const party = partyOf(work, side, source, stated.party).id;
      work.remark({ force });
      const find = (own: string): Trade | undefined =>
        tradeNumbered(work, side, own, { party, source }, 'preceding', false);
      const replacement =
        stated.purpose === 'correction' ? replaceCorrected(work, { side, party }, stated, find) : undefined;
      // An ERP expects its invoice in the books, so only a book that has chosen the cash method gets it.
      const method = stated.method ?? work.catalog.settings?.method ?? 'accrual';
      const trade = draftTrade(work, side, {
        party,
        date,
        dueDate,
        currency,
        rate,
        method,
        reference,
        notes,
        data,
        attachments,
        source,
        force: true,
      });
      const stage = stated.purpose === 'correction' ? replacement?.replaced?.stage : stated.purpose;
      Object.assign(trade, { number, stage, preceding: stated.preceding, replaces: replacement?.numbers });
      if (stated.selfBilled) trade.isSelfBilled = true;
      if (replacement === undefined && !force) checkNotReplaced(work, trade);
      else if (replacement && replacement.replaced === undefined)
        (trade.warnings ??= []).push(
          'The book does not have the invoice that it corrects, so it is posted whole',
        );
      if (side === 'purchase') trade.reference ??= number;
      if (side === 'sale' || !force) checkNumber(work, tradesOn(side), trade);
      if (side === 'purchase' && !force) checkReference(work, trade);
      if (stage === 'advance') takeStated(work, trade, withoutItems(stated), advanceAccountOf(work, side));
      else takeStated(work, trade, stated);
      const prepaid = takeExtras(work, trade, stated);
      const postedOn = supplyDayOf(work, trade, stated);
      takeAccountingTax(work, trade, stated, postedOn);
      if (method === 'cash' && trade.lines.some(({ purpose }) => purpose === 'exchange'))
        (trade.warnings ??= []).push(
          'Under the cash method its tax counts at the rate of its payment, not as stated',
        );
      const preceding = (stated.preceding ?? []).flatMap(
        (own) => find(own) ?? successorOf(work, trade, own) ?? [],
      );
      const unsettled = deductAdvances(work, trade, preceding, prepaid);
      if (stage !== undefined) matchLateAdvance(work, trade);
      takeEffect(work, trade, { date: postedOn });
      replacement?.carryOver(trade);
      settlePrepaid(work, trade, unsettled);
    },
  };
}

/** Goods move with the final invoice. */
const withoutItems = (stated: StatedDocument): StatedDocument => ({
  ...stated,
  lines: stated.lines.map((line) => ({ ...line, item: undefined })),
});

function checkNotReplaced(work: UnitOfWork, trade: Trade): void {
  const successor = successorOf(work, trade, trade.number ?? '');
  if (successor !== undefined)
    refuse('duplicate_document', `the book already has ${nameOf(successor)}, which replaces it`, 'number');
}

export function publishedCreditNote(side: Side, source: string, stated: StatedCreditNote): Job {
  if (isNegative(stated.gross)) return publishedTrade(side, source, negated(stated));
  const { number, currency, rate, reference, notes, data, attachments, document } = stated;
  return {
    looksUp: [
      numberIndex(creditNotes, number),
      ...partyIndexes(side, source, stated.party),
      ...(document ? [numberIndex(tradesOn(side), document)] : []),
    ],
    run(work) {
      const party = partyOf(work, side, source, stated.party).id;
      const trade =
        document === undefined
          ? undefined
          : (tradeNumbered(work, side, document, { party, source }, 'document') ??
            successorOf(work, { side, party }, document));
      const note = draftCreditNote(work, side, {
        party,
        date: stated.date,
        currency: currency ?? trade?.currency,
        rate,
        reference,
        notes,
        data,
        attachments,
        source,
      });
      note.number = number;
      const date = work.openDate(postingDayOf(work, note, stated.date));
      if (stated.selfBilled) note.isSelfBilled = true;
      work.remark(stated);
      if (!stated.force) checkNumber(work, creditNotes, note);
      const isOfAdvance = stated.purpose === 'advance' || trade?.stage === 'advance';
      takeStated(
        work,
        note,
        stated,
        isOfAdvance ? advanceAccountOf(work, side) : returnsAccountOf(work, side),
      );
      const prepaid = takeExtras(work, note, stated);
      const credits =
        trade && fits(note, trade) && postingDateOf(trade) <= date && isZero(prepaid)
          ? creditsOn(trade, note.lines, stated.lines)
          : undefined;
      if (trade !== undefined && credits !== undefined) {
        Object.assign(note, { document: trade.id, documentNumber: trade.number, rate: trade.rate });
        return approveTied(work, note, trade, credits, date, accountingTaxOf(note, stated));
      }
      const returned = stated.lines.findIndex((line) => line.returned);
      if (returned >= 0)
        refuse(
          'exceeds_uncredited',
          'returned goods must fit a line of the document that the credit note names',
          `lines[${returned}]`,
        );
      checkUnstocked(note);
      takeAccountingTax(work, note, stated, date);
      approveUntied(work, note, date);
      refundPrepaid(work, note, prepaid);
      if (document !== undefined) applyStated(work, note, trade, { number: document }, '');
      postFunds(work, note);
    },
  };
}

export function publishedPayment(
  source: string,
  { party: statedParty, side = 'sale', allocations, number, ...details }: StatedPayment,
): Job {
  const kind = tradesOn(side);
  return {
    looksUp: [
      numberIndex(payments, number),
      ...partyIndexes(side, source, statedParty),
      ...(allocations ?? []).map(({ document }) => numberIndex(kind, document)),
    ],
    run(work) {
      const party = statedParty && partyOf(work, side, source, statedParty).id;
      const named = (document: string, index: number): Trade | undefined =>
        tradeNumbered(work, side, document, { party, source }, `allocations[${index}].document`) ??
        (party === undefined ? undefined : copy(successorOf(work, { side, party }, document)));
      const first = allocations?.map(({ document }, index) => named(document, index)).find(Boolean);
      if ((party ?? first) === undefined)
        refuse('invalid_request', 'it is required, as the payment names no document that has come', 'party');
      const payment = draftPayment(work, side, { ...details, party, source }, first);
      const minor = new Minor(payment.currency);
      payment.number = number;
      checkNumber(work, payments, payment);
      const stated = minor.sum(
        (allocations ?? []).map(
          ({ amount }, index) => amount && minor.positive(amount, `allocations[${index}].amount`),
        ),
      );
      if (exceeds(stated, payment.amount))
        refuse(
          'totals_mismatch',
          `they add up to ${stated}, which is more than ${payment.amount}`,
          'allocations',
        );
      // An allocation without an amount takes only what the stated amounts leave.
      let spare = subtract(payment.amount, stated);
      for (const [index, { document, amount: given, discount }] of (allocations ?? []).entries()) {
        const [amount, before] = [given ?? spare, payment.unapplied];
        const trade = named(document, index);
        const matched = trade === undefined ? '0' : matchPrepaid(work, payment, trade, amount);
        const wanted = {
          number: document,
          amount: subtract(amount, matched),
          discount: discount && minor.given(discount, `allocations[${index}].discount`),
        };
        applyStated(work, payment, trade, wanted, `allocations[${index}].`);
        if (given === undefined) spare = subtract(spare, subtract(before, payment.unapplied));
      }
      if (allocations === undefined) {
        matchAnyPrepaid(work, payment, () =>
          allocateAll(work, payment, undefined, { date: payment.date, isDirect: true }),
        );
        if (!isZero(payment.unapplied)) payment.awaits = [{}];
      }
      postFunds(work, payment);
    },
  };
}

export function publishedVoid(source: string, { kind: name, number, party, ...input }: StatedVoid): Job {
  const kind: DocumentKind<OpenItem> = {
    invoice: invoices,
    bill: bills,
    'credit-note': creditNotes,
    payment: payments,
  }[name];
  return {
    looksUp: [numberIndex(kind, number)],
    run(work) {
      const all = work.listed(kind, numberIndex(kind, number));
      const ofParty = all.filter(
        (own) => party === undefined || own.party === partyOf(work, own.side, source, party).id,
      );
      const { id } =
        oneOf(ofParty.filter(isLive), source, number, 'number') ??
        ofParty[0] ??
        refuse('unknown_record', `the book has no ${titleOf(kind)} ${number}`, 'number');
      work.remark(input);
      if (name === 'payment') voidPayment(work, id, input);
      else if (name === 'credit-note') voidCreditNote(work, id, input);
      else voidTrade(work, name === 'invoice' ? 'sale' : 'purchase', id, input);
    },
  };
}

/**
 * Applies funds up to the document's open amount; the rest stays a credit. If the document has not arrived,
 * the funds wait for it.
 */
function applyStated(
  work: UnitOfWork,
  funds: Funds,
  trade: Trade | undefined,
  wanted: Awaited,
  place: string,
): void {
  if (trade === undefined) return void (funds.awaits ??= []).push(wanted);
  const discount = exceeds(trade.open, wanted.discount ?? '0') ? wanted.discount : undefined;
  const amount = least(
    least(wanted.amount ?? funds.unapplied, funds.unapplied),
    subtract(trade.open, discount ?? '0'),
  );
  if (!isPositive(amount) && trade.party === funds.party) return;
  const isEarly = funds.date < postingDateOf(trade);
  const date = isEarly ? work.openDate(postingDateOf(trade)) : funds.date;
  // Money that came before its invoice was a credit until then.
  if (isEarly) postFunds(work, funds);
  allocateTo(work, funds, trade, { date, amount, discount, isDirect: isPayment(funds) && !isEarly, place });
  if (isEarly) postFundsChange(work, funds, { action: 'apply', date, title: 'Credit from' });
}
