/** A credit note that is tied to a document takes back parts of its lines, at its rates of tax and exchange. */
import type { IsoDate } from '@counterfoil/calendar';
import { refuse, roleOf, rootOf } from '@counterfoil/ledger';
import { allocate, isZero, negate, subtract, type Quantity } from '@counterfoil/money';
import {
  creditedAmounts,
  divideCredit,
  exchangeOfCredit,
  holdBeyondOn,
  isCredit,
  openShares,
  openToCredit,
  partsOf,
  taxesUnder,
  unearnedOf,
  worthOfCredit,
  type Credit,
  type CreditedLine,
  type CreditLineInput,
  type CreditNote,
  type Part,
  type Settlement,
  type Trade,
  type TradeLine,
} from '@counterfoil/open-items';
import { creditOrder } from '@counterfoil/orders';
import {
  at,
  equals,
  exceeds,
  isPositive,
  Minor,
  nameOf,
  sum,
  upTo,
  usualAccount,
  type UnitOfWork,
} from '@counterfoil/records';
import { goodsMovedBy, StockRun, type Costing } from '@counterfoil/stock';
import { spreadCost } from './added-costs';
import { totalsOf } from './pricing';

/** What is left to credit of a line, after the document's earlier credit notes and the credits in `more`. */
export function uncredited(trade: Trade, index: number, more: CreditedLine[] = []): CreditedLine {
  const { quantity = '0', net = '0', taxes = [], stock } = trade.lines[index] ?? {};
  const credited = [...trade.settlements.flatMap(({ credit }) => credit?.lines ?? []), ...more].filter(
    ({ line }) => line === index,
  );
  const less = (whole: Quantity, figure: (line: CreditedLine) => Quantity | undefined): Quantity =>
    subtract(whole, sum(credited.map(figure)));
  return {
    line: index,
    quantity: less(quantity, (own) => own.quantity),
    net: less(net, (own) => own.net),
    taxes: taxes.map(({ amount }, tax) => less(amount, (own) => own.taxes[tax])),
    cost: less(stock?.cost ?? '0', ({ cost }) => cost),
  };
}

export const isWithin = (wanted: Quantity, room: Quantity): boolean => equals(upTo(wanted, room), wanted);

/**
 * Tax is credited in proportion to its base, and a tax by the unit to the quantity, if that is known. The last
 * credit of a base takes all the tax that remains.
 */
export function taxesFor(trade: Trade, left: CreditedLine, net: Quantity, quantity?: Quantity): Quantity[] {
  const { net: whole = '0', quantity: units = '0', taxes = [] } = trade.lines[left.line] ?? {};
  const credited: Quantity[] = [];
  for (const [index, tax] of taxes.entries()) {
    const under = taxesUnder(taxes, tax).map((own) => taxes.indexOf(own));
    const base = (start: Quantity, amounts: Quantity[]): Quantity =>
      sum(
        under.map((own) => at(amounts, own)),
        start,
      );
    const [taken, remaining, all] =
      tax.perUnit !== undefined && quantity !== undefined
        ? [quantity, left.quantity, units]
        : [
            base(net, credited),
            base(left.net, left.taxes),
            base(
              whole,
              taxes.map(({ amount }) => amount),
            ),
          ];
    credited.push(
      equals(taken, remaining)
        ? at(left.taxes, index)
        : upTo(new Minor(trade.currency).share(tax.amount, taken, all), at(left.taxes, index)),
    );
  }
  return credited;
}

export function creditedLines(trade: Trade, inputs: CreditLineInput[] | undefined): CreditedLine[] {
  const minor = new Minor(trade.currency);
  const lines: CreditedLine[] = [];
  const all = (): CreditLineInput[] =>
    trade.lines.flatMap((own, line) => {
      const { net, taxes, quantity } = uncredited(trade, line);
      // A document that was all free of charge has only quantities to take back.
      const isFree = isZero(trade.gross) && isZero(own.net);
      return [isFree ? quantity : net, ...taxes].every(isZero) ? [] : { line };
    });
  for (const [index, input] of (inputs ?? all()).entries()) {
    const place = `credits[${index}]`;
    const line =
      trade.lines[input.line] ??
      refuse(
        'unknown_line',
        `the lines of ${nameOf(trade)} are numbered 0 to ${trade.lines.length - 1}`,
        `${place}.line`,
      );
    const left = uncredited(trade, input.line, lines);
    const quantity = input.quantity ?? (input.amount === undefined ? left.quantity : '0');
    if (!isWithin(quantity, left.quantity))
      refuse(
        'exceeds_uncredited',
        `only a quantity of ${left.quantity} is not yet credited`,
        `${place}.quantity`,
      );
    const worth = (): Quantity =>
      equals(quantity, left.quantity)
        ? left.net
        : upTo(minor.share(line.net, quantity, line.quantity), left.net);
    const net = input.amount === undefined ? worth() : minor.given(input.amount, `${place}.amount`);
    if (!isWithin(net, left.net))
      refuse('exceeds_uncredited', `only ${left.net} is not yet credited`, `${place}.amount`);
    if (input.returned && (line.stock === undefined || !isPositive(quantity)))
      refuse('invalid_quantity', 'only a quantity of a stocked item can be returned', `${place}.returned`);
    lines.push({
      line: input.line,
      quantity,
      net,
      taxes: taxesFor(trade, left, net, quantity),
      returned: input.returned,
    });
  }
  return lines;
}

/** Fills in the credit note's own lines and totals, for display. */
export function showCredit(note: CreditNote, trade: Trade, credited: CreditedLine[]): void {
  note.lines = credited.flatMap(({ line, quantity, net, taxes }): TradeLine[] => {
    const { item, description = '', account = '', unit, taxes: own = [] } = trade.lines[line] ?? {};
    return [
      {
        item,
        description,
        quantity,
        account,
        unit,
        net,
        taxes: own.map((tax, index) => ({ ...tax, amount: at(taxes, index), unrecoverable: undefined })),
      },
    ];
  });
  Object.assign(note, totalsOf(note.lines, new Minor(note.currency)));
}

/**
 * Settles the document with the credit and moves the goods. Credit beyond the open amount stays on the note,
 * unapplied. `statedTax` is the note's tax in the book's currency, if its issuer gave that.
 */
export function credit(
  work: UnitOfWork,
  note: CreditNote,
  trade: Trade,
  lines: CreditedLine[],
  date: IsoDate,
  statedTax?: Quantity,
): void {
  const minor = new Minor(trade.currency);
  const parts = partsOf(trade);
  const wanted = parts.map((part) => minor.shown(shareOf(trade, parts, part, lines)));
  const open = openToCredit(trade, date, minor.sum(wanted));
  const { values, differences } = worthOfCredit(trade, wanted, trade.settlements.filter(isCredit), statedTax);
  const { beyond, beyondValues, ...closed } = divideCredit(
    trade,
    wanted,
    openShares(trade, open, wanted),
    values,
  );
  if (beyond.some((amount) => !isZero(amount)) && trade.settlements.some(({ type }) => type === 'write-off'))
    refuse('exceeds_uncredited', `part of ${nameOf(trade)} is written off; reverse that first`);
  const worth = (index: number): Quantity => at(values, index);
  const loweredValues = parts.map((part) =>
    trade.method === 'cash'
      ? at(closed.values ?? closed.shares, part.index)
      : upTo(worth(part.index), unearnedOf(trade, part)),
  );
  if (exceeds('0', minor.sum(beyond)) || exceeds(closed.amount, trade.open))
    refuse(
      'exceeds_uncredited',
      `this would credit more than ${nameOf(trade)} comes to; credit its negative lines too`,
    );

  moveCreditedGoods(work, note, trade, lines, date, (line) =>
    sum(
      parts.map((part) =>
        part.lineIndex === line && ['net', 'cost'].includes(part.type) ? worth(part.index) : undefined,
      ),
    ),
  );
  const settlement: Settlement = {
    type: 'credit',
    by: note.id,
    byNumber: note.number,
    date,
    ...closed,
    account: creditedAccount(work, trade),
  };
  const taxes = parts.filter(({ type, line }) => type === 'tax' && !line.purpose);
  const made: Credit = {
    lines,
    beyond,
    beyondValues,
    loweredValues,
    creditsAccount: note.creditsAccount,
    linesNotSold: linesNotSold(work, trade),
    exchange: exchangeOfCredit(
      settlement,
      open,
      usualAccount(work.catalog, 'realised-exchange'),
      differences,
    ),
    taxValue: closed.values && (statedTax ?? sum(taxes.map(({ index }) => worth(index)))),
    isTaxStated: statedTax === undefined ? undefined : true,
  };
  trade.settlements.push({ ...settlement, credit: made });
  trade.open = subtract(trade.open, closed.amount);
  holdBeyondOn(note, trade, made, work.catalog);
  [note.unapplied, note.unappliedValue] = [note.amount, note.value];
}

/** A vendor's credit goes back to each line's account, but an opening item's line is payables itself. */
function creditedAccount({ catalog }: UnitOfWork, { side, isOpening }: Trade): string | undefined {
  if (side === 'sale') return usualAccount(catalog, 'sales-returns');
  return isOpening && usualAccount(catalog, 'other-income');
}

/** `worthOf` gives what the note credits of a line's cost, in the book's currency. */
function moveCreditedGoods(
  work: UnitOfWork,
  note: CreditNote,
  trade: Trade,
  lines: CreditedLine[],
  date: IsoDate,
  worthOf: (line: number) => Quantity,
): void {
  const run = new StockRun(work, note, date);
  const moved = goodsMovedBy(work, trade.movements);
  for (const [index, own] of lines.entries()) {
    const line = trade.lines[own.line];
    if (line === undefined || (line.stock ?? line.addedCost) === undefined) continue;
    const earlier = lines.slice(0, index);
    const goods = { ...line, line: index, item: line.item ?? '' };
    // The goods of an order came with no line of the bill.
    const of = moved.find((movement) => movement.line === own.line)?.ref;
    const undo: Costing | undefined = of === undefined ? undefined : { rule: 'undo', of };
    if (trade.side === 'sale') {
      if (own.returned)
        run.receive(goods, own.quantity, (own.cost = returnedCost(trade, own, earlier)), undo);
      continue;
    }
    // Several credits of one line in one note share its value by their amounts.
    const same = lines.filter((other) => other.line === own.line);
    const shares = allocate(
      worthOf(own.line),
      same.map(({ net }) => net),
      run.minor.places,
    );
    own.cost = at(shares, same.indexOf(own));
    if (line.addedCost) {
      spreadCost(run, index, line.addedCost, negate(own.cost));
      (line.addedCost.credits ??= []).push({ note: note.id, line: index, cost: own.cost });
    } else if (own.returned) run.receive(goods, negate(own.quantity), negate(own.cost), undo);
    else if (of !== undefined) run.addCost(goods, of, negate(own.cost));
  }
  note.movements = run.finish();
  creditOrder(work, note, trade, lines, date);
}

function linesNotSold({ catalog }: UnitOfWork, { side, isOpening, lines }: Trade): number[] | undefined {
  if (side === 'purchase' || isOpening) return undefined;
  const indexes = lines.flatMap(({ account, purpose }, index) => {
    if (purpose === 'exchange') return index;
    const role = roleOf(account, catalog);
    return role === undefined || rootOf(role) === 'income' ? [] : index;
  });
  return indexes.length > 0 ? indexes : undefined;
}

/** Returned goods re-enter stock at the cost at which they were issued. */
function returnedCost(trade: Trade, { line, quantity }: CreditedLine, earlier: CreditedLine[]): Quantity {
  const returns = [...trade.settlements.flatMap((own) => own.credit?.lines ?? []), ...earlier].filter(
    (own) => own.line === line && own.returned,
  );
  const out = subtract(trade.lines[line]?.quantity ?? '0', sum(returns.map((own) => own.quantity)));
  return new Minor(trade.bookCurrency).share(uncredited(trade, line, earlier).cost ?? '0', quantity, out);
}

function shareOf(
  trade: Trade,
  parts: Part[],
  { type, tax, line, lineIndex }: Part,
  lines: CreditedLine[],
): Quantity {
  const own = lines.filter((credited) => credited.line === lineIndex);
  if (tax === undefined) return sum(own.map(({ net }) => net));
  const place = line.taxes.indexOf(tax);
  const amount = sum(own.map(({ taxes }) => taxes[place]));
  if (type === 'reverse') return negate(amount);
  const cost = parts.find((part) => part.tax === tax && part.type === 'cost');
  if (cost === undefined) return amount;
  // Neither the recoverable nor the unrecoverable tax gets more than it has left, so the last credit clears both.
  const taken = trade.settlements.filter(isCredit).map((earlier) => creditedAmounts(earlier)[cost.index]);
  const lostLeft = subtract(cost.amount, sum(taken));
  const recoverableLeft = subtract(at(uncredited(trade, lineIndex).taxes, place), lostLeft);
  const lost = upTo(new Minor(trade.currency).share(cost.amount, amount, tax.amount), lostLeft);
  const recovered = upTo(subtract(amount, lost), recoverableLeft);
  return type === 'cost' ? subtract(amount, recovered) : recovered;
}
