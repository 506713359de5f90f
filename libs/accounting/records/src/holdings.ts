/**
 * A document says what its accounts should hold, and each action posts the difference from what they held. So
 * voiding a document, which sets every target to zero, cancels all that it ever posted.
 */
import type { IsoDate } from '@counterfoil/calendar';
import type { Activity, EntryTax, PostingDraft } from '@counterfoil/ledger';
import {
  absolute,
  add,
  isNegative,
  isZero,
  negate,
  negateAmount,
  subtract,
  type Amount,
  type Quantity,
} from '@counterfoil/money';
import type { Side } from './document';
import { Minor, sum } from './figures';
import type { UnitOfWork } from './unit-of-work';

export interface Holding {
  account: string;
  unit?: string;
  activity?: Activity;
  /** Debit positive, in the book's currency. */
  value: Quantity;
  /** For a bank account in another currency, the amount in that currency. */
  amount?: Amount;
}

export class Holdings {
  private readonly held = new Map<string, Holding>();

  /** A purchase is the mirror of a sale, so rules are written for a sale alone. */
  constructor(private readonly side: Side = 'sale') {}

  debit(holding: Holding): this {
    return this.add(this.side === 'sale' ? holding : mirrorOf(holding));
  }

  credit(holding: Holding): this {
    return this.debit(mirrorOf(holding));
  }

  move(unit: string | undefined, debited: string, credited: string, value: Quantity): void {
    if (!isZero(value))
      this.debit({ unit, account: debited, value }).credit({ unit, account: credited, value });
  }

  list(): Holding[] {
    return [...this.held.values()].filter(
      ({ value, amount }) => !isZero(value) || !isZero(amount?.quantity ?? '0'),
    );
  }

  private add(holding: Holding): this {
    const { unit = '', account, activity = '', value, amount } = holding;
    const key = `${unit}\t${account}\t${activity}\t${amount?.commodity ?? ''}`;
    const held = this.held.get(key);
    if (held === undefined)
      this.held.set(key, { account, unit: holding.unit, activity: holding.activity, value, amount });
    else {
      held.value = add(held.value, value);
      if (held.amount && amount)
        held.amount = { ...amount, quantity: add(held.amount.quantity, amount.quantity) };
    }
    return this;
  }
}

export function mirrorOf({ account, unit, activity, value, amount }: Holding): Holding {
  return { account, unit, activity, value: negate(value), amount: amount && negateAmount(amount) };
}

export interface Heading {
  date: IsoDate;
  description: string;
  /** The document whose sub-ledger gets the entries. */
  document: { id: string; number?: string };
  payment?: string;
  reason?: string;
  /** For a document that posts one entry, and keeps no history of its tax. */
  taxes?: EntryTax[];
  status?: 'cleared';
  /** A cash account that each entry's total goes into and out of, so that all its lines count as cash flows. */
  through?: string;
}

/** Takes a document from what it holds to its targets, with an entry for each unit. Returns their ids. */
export function postDifference(
  work: UnitOfWork,
  holder: { held: Holding[]; bookCurrency: string },
  targets: Holding[],
  { date, description, document, payment, reason, taxes, status, through }: Heading,
): string[] {
  const difference = new Holdings();
  for (const holding of targets) difference.debit(holding);
  for (const holding of holder.held) difference.credit(holding);
  holder.held = targets;
  const minor = new Minor(holder.bookCurrency);
  const byUnit = new Map<string | undefined, PostingDraft[]>();
  const debitsFirst = difference
    .list()
    .sort((a, b) => Number(isNegative(a.value)) - Number(isNegative(b.value)));
  for (const holding of debitsFirst)
    byUnit.set(holding.unit, [...(byUnit.get(holding.unit) ?? []), ...postingsOf(holding, minor)]);
  for (const postings of byUnit.values())
    for (const { account } of taxes ?? [])
      if (!postings.some((posting) => posting.account === account))
        postings.push({ account, amount: { quantity: minor.zero, commodity: minor.currency } });
  // A unit's share of foreign money may be worth less than a minor unit, and an entry needs two postings.
  for (const postings of byUnit.values()) {
    const [only, second] = postings;
    if (only && !second)
      postings.push({ account: only.account, amount: { quantity: minor.zero, commodity: minor.currency } });
  }
  if (through !== undefined)
    for (const [unit, postings] of byUnit) {
      const value = sum(
        debitsFirst.map((own) => (own.unit === unit && !isNegative(own.value) ? own.value : undefined)),
      );
      for (const own of [value, negate(value)])
        postings.push(...postingsOf({ account: through, value: own }, minor));
    }
  const { id, number: code } = document;
  return Array.from(byUnit, ([unit, postings]) =>
    work.post({
      date,
      description,
      payment,
      reason,
      status,
      code,
      unit,
      document: id,
      subLedger: id,
      postings,
      taxes,
    }),
  );
}

function postingsOf({ account, activity, value, amount }: Holding, minor: Minor): PostingDraft[] {
  const inBook = (quantity: Quantity): Amount => ({
    quantity: minor.shown(quantity),
    commodity: minor.currency,
  });
  if (amount === undefined) return [{ account, activity, amount: inBook(value) }];
  const priced = (quantity: Quantity, price: Quantity): PostingDraft => ({
    account,
    amount: { ...amount, quantity },
    totalPrice: inBook(price),
    offMarket: true,
  });
  const agree =
    !isZero(amount.quantity) && (isZero(value) || isNegative(value) === isNegative(amount.quantity));
  if (agree) return [priced(amount.quantity, absolute(value))];
  // A price has the sign of its amount. So one unit carries the value, and the account holds only its own currency.
  const carrier = new Minor(amount.commodity).shown(isNegative(value) ? '-1' : '1');
  return [priced(subtract(amount.quantity, carrier), '0'), priced(carrier, absolute(value))];
}
