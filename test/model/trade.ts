/**
 * An invoice or a bill. A payment covers the same fraction of every part that is still open. The model does not round
 * such shares; it counts in `roundings` how many the rules would round, and each may be out by a minor unit.
 */
import { Amounts, max, min, minorOf, need, number, one, round, share, times, total } from './arithmetic';
import { taxCodes } from './company';
import { codesOf, dueOnPayment, partsOf, pricedLines } from './pricing';

/** A minor unit of the book's currency or, if it is worth more, of the document's. */
export const roundingUnit = ({ currency, rate }, home) => max(minorOf(home), times(minorOf(currency), rate));

export const grossOf = (parts) => total(parts, ({ amount }) => amount);

export class Trade {
  /** All but the control account, in the book's currency. */
  held = new Amounts();
  /** Those that stand, oldest first. */
  settlements = [];
  isVoid = false;
  progress = one;

  constructor(name, isSale, body, { currency: home, method }) {
    const { party, date, currency = home, rate = '1' } = body;
    Object.assign(this, { name, isSale, party, due: date, currency, home, rate: number(rate) });
    this.sign = isSale ? 1n : -1n;
    this.isCash = (body.method ?? method) === 'cash';
    this.lines = pricedLines(body, isSale, currency).map((line) => ({
      ...line,
      parts: partsOf(line, isSale).map((part) => ({ ...part, open: part.amount })),
      left: { quantity: line.quantity, net: line.net, taxes: new Map(line.taxes) },
    }));
    this.parts = this.lines.flatMap(({ parts }) => parts);
    this.open = grossOf(this.parts);
    this.issueRoundings = this.isForeign || this.parts.some(({ isShare }) => isShare) ? this.parts.length : 0;
    if (!this.isCash)
      for (const part of this.parts) this.post(this.held, part.waitsIn ?? part.account, part.amount);
    if (body.progress) this.setProgress(number(body.progress));
  }

  get isForeign() {
    return this.currency !== this.home;
  }

  /** Once payments alone have closed a document in the book's currency, every part is whole again. */
  get roundings() {
    if (this.isVoid) return 0;
    const isWhole = this.open === 0n && !this.isForeign && this.settlements.every(({ isPlain }) => isPlain);
    return this.issueRoundings + (isWhole ? 0 : this.settlements.length * this.parts.length);
  }

  /** For each unit, which balances alone: what is earned and unpaid or, below zero, paid ahead. */
  get owedByUnit() {
    if (this.isCash || this.progress === one) return [this.isCash ? 0n : this.open];
    const owed = new Amounts();
    for (const { unit, net, parts } of this.lines)
      owed.add(
        unit,
        total(parts, ({ open }) => open) - net + round(times(net, this.progress), this.currency),
      );
    return [...owed.values()];
  }

  /** Credits a sale's account, or debits a purchase's. */
  post(amounts, account, amount, rate = this.rate) {
    amounts.add(account, -this.sign * times(amount, rate));
  }

  setProgress(progress) {
    need(!this.isCash && !this.isForeign, 'progress under accrual, in the currency of the book');
    need(
      this.settlements.every(({ isPlain }) => isPlain),
      'progress with payments only',
    );
    need(
      this.parts.every(({ isShare }) => !isShare),
      'progress without tax in the cost',
    );
    for (const { account, net } of this.lines) {
      const [before, after] = [this.progress, progress].map((own) => round(times(net, own), this.currency));
      this.post(this.held, account, after - before);
    }
    this.progress = progress;
  }

  begin(more) {
    const settlement = { trade: this, amount: 0n, posted: new Amounts(), taken: new Amounts(), ...more };
    need(!this.isVoid && (settlement.isPlain || this.progress === one), 'a document that is wholly earned');
    return settlement;
  }

  finish(settlement) {
    this.held.addAll(settlement.posted);
    this.settlements.push(settlement);
    return settlement;
  }

  take(settlement, part, amount) {
    part.open -= amount;
    settlement.taken.add(part, amount);
  }

  /** Closes an amount, and calls `book` with each part's share of it. */
  spread(settlement, amount, book, parts = this.parts) {
    need(amount <= this.open, 'no more than is open');
    const whole = parts === this.parts ? this.open : total(parts, ({ open }) => open);
    for (const part of parts) {
      const own = share(part.open, amount, whole);
      this.take(settlement, part, own);
      book(part, own);
    }
    this.open -= amount;
    settlement.amount += amount;
  }

  /** A credit goes first to the lines that have its `codes`. */
  payInto(settlement, amount, rate, codes) {
    const book = ({ account, waitsIn }, own) => {
      if (this.isCash) return this.post(settlement.posted, account, own, rate);
      if (!waitsIn) return;
      this.post(settlement.posted, waitsIn, -own);
      this.post(settlement.posted, account, own);
    };
    const hasTiming = this.isCash || this.parts.some(({ waitsIn }) => waitsIn);
    const same = this.lines.flatMap((line) => (hasTiming && codesOf(line) === codes ? line.parts : []));
    const first = max(
      0n,
      min(
        min(amount, this.open),
        total(same, ({ open }) => open),
      ),
    );
    settlement.isTargeted = first > 0n && same.length < this.parts.length;
    this.spread(settlement, first, book, same);
    this.spread(settlement, amount - first, book);
  }

  pay(amount, rate, discount = 0n, codes?) {
    const settlement = this.begin({ isPlain: discount === 0n, paid: amount });
    need(amount > 0n, 'a payment above zero');
    this.payInto(settlement, amount, rate, codes);
    this.spread(settlement, discount, ({ account, waitsIn, isNet }, own) => {
      const discounts = this.isSale ? 'Sales' : 'Other Income';
      const against = isNet || account === 'Goods' ? discounts : (waitsIn ?? account);
      if (!this.isCash) this.post(settlement.posted, against, -own);
    });
    return this.finish(settlement);
  }

  writeOff(amount) {
    const settlement = this.begin({ isWriteOff: true });
    need(amount > 0n, 'a write-off above zero');
    this.spread(settlement, amount, ({ account, waitsIn, lapses }, own) => {
      const loss = this.isSale ? 'Bad Debts' : 'Other Income';
      if (!this.isCash) this.post(settlement.posted, lapses ? (waitsIn ?? account) : loss, -own);
    });
    return this.finish(settlement);
  }

  /** Tax is credited in proportion to its base. The share of what the line had, and of what it has left, must round alike. */
  creditedPart({ line: index, quantity, amount }) {
    const line = this.lines[index];
    need(line?.left.net > 0n, 'a line with something left');
    const { left } = line;
    let takesRest = false;
    const agreed = (credited, figureOf, baseOf) => {
      const shareOf = (own) => round(share(figureOf(own), baseOf(credited), baseOf(own)), this.currency);
      need(baseOf(credited) === baseOf(left) || shareOf(left) === shareOf(line), 'one rounding');
      takesRest ||= shareOf(left) !== shareOf(line);
      return shareOf(left);
    };
    const count = BigInt(quantity ?? 0);
    const net = amount
      ? number(amount)
      : agreed(
          { quantity: count },
          (own) => own.net,
          (own) => own.quantity,
        );
    need(net > 0n && net <= left.net && count <= left.quantity, 'no more than is left');
    const taxes = new Map();
    for (const code of left.taxes.keys()) {
      const under = taxCodes[code].compound ? [...taxes.keys()] : [];
      const baseOf = (own) => own.net + total(under, (other) => own.taxes.get(other));
      taxes.set(
        code,
        agreed({ net, taxes }, (own) => own.taxes.get(code), baseOf),
      );
    }
    const leaves = new Map([...left.taxes].map(([code, tax]) => [code, tax - taxes.get(code)]));
    line.left = { quantity: left.quantity - count, net: left.net - net, taxes: leaves };
    // What rounding leaves of a tax that is split, or of the value of foreign goods, is fixed when the note is issued.
    const isGoods = this.isForeign && line.account === 'Goods';
    takesRest ||= line.left.net === 0n && (isGoods || line.parts.some(({ isShare }) => isShare));
    return {
      line,
      takesRest,
      leftBefore: left,
      parts: partsOf({ account: line.account, net, taxes }, this.isSale),
    };
  }

  /**
   * A credit first lowers what is open on its line. What had been paid of it goes to the other lines, and the rest is
   * the party's `excess`, whose tax on payment is `waiting` until that is used.
   */
  credit(credit) {
    need(
      this.lines.every(({ net }) => net > 0n),
      'no deductions',
    );
    need(
      this.settlements.every(({ isPlain, line }) => isPlain || line),
      'no write-off or discount',
    );
    const settlement = this.begin(this.creditedPart(credit));
    const { line, parts, posted } = settlement;
    const gross = grossOf(parts);
    const unpaid = min(
      gross,
      total(line.parts, ({ open }) => open),
    );
    const excess = max(0n, gross - this.open);
    const waiting = [];
    for (const [index, part] of parts.entries()) {
      const [lowered, owed] = [unpaid, excess].map((own) => share(part.amount, own, gross));
      this.take(settlement, line.parts[index], lowered);
      if (!this.isCash) this.post(posted, part.waitsIn ?? part.account, -lowered);
      this.post(posted, part.account, lowered + owed - part.amount);
      const { waitsIn } = this.isCash ? dueOnPayment(part) : part;
      this.post(posted, waitsIn ?? part.account, -owed);
      if (waitsIn) waiting.push({ ...part, waitsIn, amount: owed });
    }
    const openBefore = this.open;
    this.open -= unpaid;
    this.payInto(settlement, min(this.open, max(0n, gross - excess - unpaid)), this.rate, codesOf(line));
    this.open = openBefore - (gross - excess);
    return this.finish(Object.assign(settlement, { amount: gross - excess, excess, waiting }));
  }

  /** What a later credit took depends on what came before it, so that must be undone first. */
  undo(settlement) {
    const index = this.settlements.indexOf(settlement);
    const later = this.settlements.slice(index + 1);
    need(
      index >= 0 &&
        later.every((own) => [own, settlement].every(({ line, isTargeted }) => !line && !isTargeted)),
      'no later credit',
    );
    this.settlements.splice(index, 1);
    for (const [part, amount] of settlement.taken) part.open += amount;
    if (settlement.line) settlement.line.left = settlement.leftBefore;
    this.held.addAll(settlement.posted, -1n);
    this.open += settlement.amount;
  }

  void() {
    need(!this.isVoid && this.settlements.length === 0, 'nothing against it');
    Object.assign(this, { isVoid: true, open: 0n, held: new Amounts() });
  }
}
