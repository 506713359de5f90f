/** Goes through a document's settlements by date, and gives each the shares and values that it would have had in time. */
import { add, allocate, isNegative, isZero, subtract, type Quantity } from '@counterfoil/money';
import { at, equals, Minor, sum, upTo } from '@counterfoil/records';
import { compareText } from '@counterfoil/text';
import {
  creditedAmounts,
  creditedValues,
  divideCredit,
  exchangeOfCredit,
  isCredit,
  openShares,
  worthOfCredit,
  type CreditSettlement,
} from './credit-values';
import { carried, isCostOfGoods, partsOf, type Part } from './parts';
import { carriedValues, sharesOf } from './settlements';
import type { Settlement, Trade, TradeLine } from './trade';

export interface Resharing {
  /** The lines of the credit note that a settlement applies, if it applies one. */
  creditFor: (settlement: Settlement) => TradeLine[];
  /** Whether it was shared beside one that has since been reversed. A reversal leaves the others as they are. */
  isKept: (settlement: Settlement) => boolean;
  exchangeAccount: string;
}

/** What had been paid for credited lines goes to the other lines, by a payment out of the note's own credit. */
export const setOffOf = ({ by, date }: Settlement, all: Settlement[]): Settlement | undefined =>
  all.find((own) => own.type === 'payment' && own.by === by && own.allocation === 0 && own.date === date);

/** The settlements keep their places in the list. A credit may gain or lose its set-off. */
export function inDateOrder(trade: Trade, settlements: Settlement[], resharing: Resharing): Settlement[] {
  const replay = new Replay(trade, settlements, resharing);
  for (const settlement of settlements.toSorted((a, b) => compareText(a.date, b.date)))
    replay.take(settlement);
  return replay.finish();
}

class Replay {
  private readonly open: Part[];
  /** What has become of each settlement so far, in date order. */
  private readonly results = new Map<Settlement, Settlement[]>();

  constructor(
    private readonly trade: Trade,
    private readonly settlements: Settlement[],
    private readonly resharing: Resharing,
  ) {
    this.open = partsOf(trade);
  }

  take(settlement: Settlement): void {
    if (this.results.has(settlement)) return;
    if (this.resharing.isKept(settlement)) this.record(settlement, settlement);
    else if (!isCredit(settlement)) this.record(settlement, this.spread(settlement));
    else if (!this.divideAgain(settlement)) this.record(settlement, settlement);
    else return;
    if (isCredit(settlement)) this.makeWayFor(settlement);
  }

  /** One that kept its value may have closed the document. The last that was valued here then takes what is left. */
  finish(): Settlement[] {
    const { open, resharing } = this;
    const last = [...this.results]
      .findLast(([given, made]) => made.length > 0 && !resharing.isKept(given))?.[1]
      .at(-1);
    const isClosed = isZero(sum(open.map(({ amount }) => amount)));
    const withRest = (values: Quantity[] | undefined): Quantity[] =>
      open.map(({ value, index }) => add(value, at(values, index)));
    const cleared = (own: Settlement): Settlement => {
      if (own !== last || !own.values || !isClosed || open.every(({ value }) => isZero(value))) return own;
      if (!isCredit(own)) return { ...own, values: withRest(own.values) };
      const exchange = { account: resharing.exchangeAccount, values: withRest(own.credit.exchange?.values) };
      return { ...own, credit: { ...own.credit, exchange } };
    };
    return this.settlements.flatMap((own) => this.results.get(own) ?? []).map(cleared);
  }

  private record(given: Settlement, made: Settlement): void {
    this.results.set(given, [...(this.results.get(given) ?? []), made]);
    this.close(made, subtract);
  }

  private close(settlement: Settlement, change: typeof add): void {
    for (const part of this.open) {
      const value = add(carried(settlement, part.index), at(settlement.credit?.exchange?.values, part.index));
      part.amount = change(part.amount, at(settlement.shares, part.index));
      part.value = change(part.value, value);
    }
  }

  private spread(
    settlement: Settlement,
    shares = sharesOf(this.trade, this.open, settlement.amount, this.resharing.creditFor(settlement)),
  ): Settlement {
    const { exchange, bank } = settlement;
    const over = (figures: Quantity[], currency: string): Quantity[] =>
      allocate(sum(figures), shares, new Minor(currency).places);
    return {
      ...settlement,
      shares,
      values: carriedValues(this.trade, this.open, shares),
      exchange: exchange && { ...exchange, values: over(exchange.values, this.trade.bookCurrency) },
      bank: bank && { ...bank, shares: over(bank.shares, bank.currency) },
    };
  }

  /**
   * False if the credit must stay as it is: it left the party a credit, which may have been used since, or in date order
   * it would have been refused.
   */
  private divideAgain(given: CreditSettlement): boolean {
    const { trade, open, resharing } = this;
    const setOff = setOffOf(given, this.settlements);
    if (!equals(sum(given.credit.beyond), setOff?.amount ?? '0')) return false;
    const earlier = [...this.results.values()].flat();
    const amounts = creditedAmounts(given);
    const { isTaxStated, taxValue, loweredValues, creditsAccount } = given.credit;
    const worth = worthOfCredit(trade, amounts, earlier.filter(isCredit), isTaxStated && taxValue);
    // Goods have already moved at the value that the note gave them.
    const issued = creditedValues(given);
    const values = open.map((part) => at(isCostOfGoods(trade, part) ? issued : worth.values, part.index));
    const { beyond, beyondValues, ...closed } = divideCredit(
      trade,
      amounts,
      openShares(trade, open, amounts),
      values,
    );
    const amount = new Minor(trade.currency).sum(beyond);
    if (isNegative(amount) || (!beyond.every(isZero) && earlier.some(({ type }) => type === 'write-off')))
      return false;
    const made = { ...given, ...closed };
    made.credit = {
      ...given.credit,
      beyond,
      beyondValues,
      loweredValues:
        trade.method === 'cash'
          ? (closed.values ?? closed.shares)
          : loweredValues.map((value, index) => upTo(value, at(values, index))),
      exchange: exchangeOfCredit(made, open, resharing.exchangeAccount, worth.differences),
    };
    this.record(given, made);
    if (setOff) this.results.set(setOff, []);
    if (isZero(amount)) return true;
    const { by, byNumber, date } = given;
    const exchange = closed.values && { account: resharing.exchangeAccount, values: beyondValues };
    const link = { by, byNumber, allocation: 0, date, account: creditsAccount };
    this.record(given, this.spread({ ...link, type: 'payment', amount, shares: [], exchange }));
    return true;
  }

  /** Where a credit keeps shares that earlier settlements now have too, those go to the parts that are still open. */
  private makeWayFor(credit: Settlement): void {
    const { trade, open, resharing } = this;
    const whole = partsOf(trade);
    const stillOpen = ({ amount, index }: Part): Quantity => upTo(amount, whole[index]?.amount ?? '0');
    for (const [given, made] of [...this.results].reverse()) {
      const last = made.at(-1);
      if (last === undefined || isCredit(last) || resharing.isKept(given)) continue;
      const back = open.map((part) =>
        upTo(subtract(stillOpen(part), part.amount), at(last.shares, part.index)),
      );
      if (back.every(isZero)) continue;
      const room = open.map((part) => ({
        ...part,
        amount: stillOpen({ ...part, amount: add(part.amount, at(back, part.index)) }),
      }));
      const moved = sharesOf(trade, room, sum(back), resharing.creditFor(credit));
      const shares = last.shares.map((share, index) =>
        add(subtract(share, at(back, index)), at(moved, index)),
      );
      this.close(last, add);
      const remade = this.spread(last, shares);
      this.close(remade, subtract);
      this.results.set(given, made.with(-1, remade));
    }
  }
}
