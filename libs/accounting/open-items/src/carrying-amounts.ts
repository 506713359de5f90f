/**
 * The posting rule: it works out what a document's accounts should hold from the document and its
 * settlements. It is written for an invoice; `Holdings` mirrors it for a bill.
 */
import { add, isNegative, negate, subtract, type Quantity } from '@counterfoil/money';
import {
  addTo,
  at,
  equals,
  Holdings,
  Minor,
  sum,
  upTo,
  type Holding,
  type TaxFigures,
} from '@counterfoil/records';
import {
  activityOf,
  carried,
  funded,
  isCostOfGoods,
  partsOf,
  pendingAccountOf,
  withImpliedPayments,
  type Part,
} from './parts';
import { isCharged, taxesUnder, type CostStep, type LineTax, type Settlement, type Trade } from './trade';

export interface CarryingAmounts {
  targets: Holding[];
  open: Quantity;
  openValue: Quantity;
  /** Net of tax and credits, in the book's currency. */
  earned: Quantity;
  /** Paid ahead of being earned. */
  deferred: Quantity;
  taxes: TaxFigures[];
  unrecognised: Quantity;
}

export const noCarryingAmounts: CarryingAmounts = {
  targets: [],
  open: '0',
  openValue: '0',
  earned: '0',
  deferred: '0',
  taxes: [],
  unrecognised: '0',
};

const over = ({ settlements }: Trade, figure: (settlement: Settlement) => Quantity | undefined): Quantity =>
  settlements.length === 0 ? '0' : sum(settlements.map(figure));
const lowered = (trade: Trade, { index }: Part): Quantity =>
  over(trade, ({ credit }) => credit?.loweredValues[index]);
const beyond = (trade: Trade, { index }: Part): Quantity =>
  over(trade, ({ credit }) => credit?.beyondValues[index]);

/** Charged tax stays due when a debt is written off. Self-assessed and withheld tax go with the debt. */
const isOwedAnyway = (tax: LineTax | undefined): boolean => tax === undefined || isCharged(tax);

/** The value of a part that is earned under accrual. Tax counts in full, whatever the progress. */
function earnedOf(trade: Trade, part: Part): Quantity {
  if (part.type !== 'net') return part.value;
  return upTo(
    new Minor(trade.bookCurrency).times(part.value, trade.progress),
    subtract(part.value, lowered(trade, part)),
  );
}

export function unearnedOf(trade: Trade, part: Part): Quantity {
  return subtract(subtract(part.value, lowered(trade, part)), earnedOf(trade, part));
}

export function carryingAmountsOf(given: Trade): CarryingAmounts {
  const trade = withImpliedPayments(given);
  const parts = partsOf(trade);
  const targets = new Holdings(trade.side);
  const owed = parts.map((part) => (trade.method === 'accrual' ? accrue : realise)(trade, part, targets));
  const deferred = holdControl(trade, parts, owed, targets);
  const unrecognised =
    trade.side === 'sale' ? holdCostOfSales(trade, parts, targets) : stockNotIncurred(trade, parts);
  return {
    targets: targets.list(),
    open: new Minor(trade.currency).shown(
      subtract(
        trade.gross,
        over(trade, ({ amount }) => amount),
      ),
    ),
    openValue: sum(
      parts.map(({ value, index }) =>
        subtract(
          value,
          over(trade, (settlement) => carried(settlement, index)),
        ),
      ),
    ),
    earned: sum(parts.map((part) => (part.type === 'net' ? recognised(trade, part) : undefined))),
    taxes: taxFiguresOf(parts, (part, tax) => taxed(trade, part, tax)),
    deferred,
    unrecognised,
  };
}

/**
 * Adds one part's accrual amounts to the targets, except for the control account. Returns what the control
 * account must hold for the part.
 */
function accrue(trade: Trade, part: Part, targets: Holdings): Quantity {
  const { index, account, type } = part;
  const { unit } = part.line;
  const holder = pendingAccountOf(part) ?? account;
  let owed = earnedOf(trade, part);
  targets.credit({ unit, account: holder, value: owed });
  for (const settlement of trade.settlements) {
    const value = subtract(carried(settlement, index), at(settlement.credit?.loweredValues, index));
    owed = subtract(owed, value);
    if (settlement.type === 'payment') {
      const paid = holdPayment(trade, settlement, part, targets);
      if (settlement.exchange)
        targets.credit({ unit, account: settlement.exchange.account, value: subtract(paid, value) });
      targets.move(unit, holder, account, value);
    } else {
      const isLost =
        type === 'net' ||
        (settlement.type === 'discount' && isCostOfGoods(trade, part)) ||
        (settlement.type === 'write-off' && holder === account && isOwedAnyway(part.tax));
      // A discount is in its payment's entry, and lowers the cash flow of the line that it is taken from.
      const activity = settlement.type === 'discount' ? activityOf(part) : undefined;
      targets.debit({ unit, account: isLost ? accountAgainst(settlement, part) : holder, activity, value });
      holdBeyond(settlement, part, targets);
    }
  }
  return owed;
}

/** Under the cash method only money that has moved counts, and nothing is owed in the accounts. */
function realise(trade: Trade, part: Part, targets: Holdings): Quantity {
  for (const settlement of trade.settlements) {
    if (settlement.type === 'payment')
      targets.credit({
        unit: part.line.unit,
        account: part.account,
        value: holdPayment(trade, settlement, part, targets),
      });
    holdBeyond(settlement, part, targets);
  }
  const cogsAccount = (part.line.stock ?? part.line.addedCost)?.cogsAccount;
  if (cogsAccount) targets.move(part.line.unit, cogsAccount, part.account, costNotPaid(trade, part));
  return '0';
}

/**
 * Under the cash method, what a discount, a write-off or another rate has saved on goods. They keep their cost, so
 * inventory takes all of it, and cost of sales the saving.
 */
function costNotPaid(trade: Trade, part: Part): Quantity {
  const { index, line } = part;
  if (trade.method !== 'cash' || !isCostOfGoods(trade, part) || !(line.stock ?? line.addedCost)?.cogsAccount)
    return '0';
  return over(trade, (settlement) =>
    settlement.credit
      ? undefined
      : subtract(carried(settlement, index), settlement.type === 'payment' ? funded(settlement, index) : '0'),
  );
}

function holdPayment(
  { currency }: Trade,
  settlement: Settlement,
  { index, line }: Part,
  targets: Holdings,
): Quantity {
  const value = funded(settlement, index);
  const moved = settlement.bank ?? (settlement.isForeign && { currency, shares: settlement.shares });
  const amount = moved && { quantity: at(moved.shares, index), commodity: moved.currency };
  targets.debit({ unit: line.unit, account: settlement.account ?? '', value, amount });
  return value;
}

function accountAgainst({ account, credit }: Settlement, part: Part): string {
  return account === undefined || credit?.linesNotSold?.includes(part.lineIndex) ? part.account : account;
}

function holdBeyond(settlement: Settlement, part: Part, targets: Holdings): void {
  const { credit } = settlement;
  const returns = part.type === 'net' ? accountAgainst(settlement, part) : part.account;
  if (credit)
    targets.move(part.line.unit, returns, credit.creditsAccount, at(credit.beyondValues, part.index));
}

/**
 * Adds the control account's amounts to the targets. Where a unit has been paid more than it has earned, the
 * excess is deferred. Returns the deferred total.
 */
function holdControl(
  { accounts, progress }: Trade,
  parts: Part[],
  owed: Quantity[],
  targets: Holdings,
): Quantity {
  const byUnit = new Map<string | undefined, Quantity>();
  for (const { line, index } of parts) addTo(byUnit, line.unit, at(owed, index));
  const isAhead = (unit: string | undefined): boolean =>
    isNegative(byUnit.get(unit) ?? '0') && !equals(progress, '1');
  for (const part of parts) {
    const { line, index } = part;
    targets.debit({
      unit: line.unit,
      account: isAhead(line.unit) ? accounts.deferred : accounts.control,
      activity: activityOf(part),
      value: at(owed, index),
    });
  }
  return negate(sum([...byUnit].map(([unit, value]) => (isAhead(unit) ? value : undefined))));
}

/** What a part has come to in income, expense or inventory, after credits. */
function recognised(trade: Trade, part: Part): Quantity {
  const { index } = part;
  const gross =
    trade.method === 'cash'
      ? over(trade, (settlement) => (settlement.type === 'payment' ? funded(settlement, index) : undefined))
      : subtract(
          add(earnedOf(trade, part), lowered(trade, part)),
          over(trade, (settlement) => settlement.credit && carried(settlement, index)),
        );
  return subtract(gross, beyond(trade, part));
}

/** How much of a part the tax report counts. */
function taxed(trade: Trade, part: Part, tax: LineTax): Quantity {
  if (trade.method === 'cash') return recognised(trade, part);
  const settled = (...types: Settlement['type'][]): Quantity =>
    over(trade, (settlement) =>
      types.includes(settlement.type) ? carried(settlement, part.index) : undefined,
    );
  const due =
    tax.pendingAccount !== undefined
      ? settled('payment')
      : subtract(
          part.value,
          settled('credit', 'discount', ...(isOwedAnyway(tax) ? [] : (['write-off'] as const))),
        );
  return subtract(due, beyond(trade, part));
}

/** `counted` says how much of a part counts towards a tax, as its amount or as its base. */
export function taxFiguresOf(parts: Part[], counted: (part: Part, tax: LineTax) => Quantity): TaxFigures[] {
  const figures = new Map<string, TaxFigures>();
  for (const part of parts)
    for (const tax of part.line.taxes) {
      const { code } = tax;
      const own = figures.get(code) ?? { code, base: '0', tax: '0' };
      if (part.tax === undefined || taxesUnder(part.line.taxes, tax).includes(part.tax))
        own.base = add(own.base, counted(part, tax));
      else if (part.tax === tax && part.type === 'tax') own.tax = add(own.tax, counted(part, tax));
      else if (part.tax === tax && part.type === 'reverse')
        own.selfAssessed = subtract(own.selfAssessed ?? '0', counted(part, tax));
      figures.set(code, own);
    }
  return [...figures.values()];
}

function stockCost(trade: Trade, { line, lineIndex }: Part): Quantity {
  const credited = trade.settlements
    .flatMap(({ credit }) => credit?.lines ?? [])
    .filter((own) => own.line === lineIndex);
  return subtract((line.stock ?? line.addedCost)?.cost ?? '0', sum(credited.map(({ cost }) => cost)));
}

/** For each stocked line of an invoice, its cost and the share of that which is recognised. */
export function costsOfSales(trade: Trade, parts: Part[]): Omit<CostStep, 'date'>[] {
  return parts.flatMap((part) => {
    if (part.type !== 'net' || part.line.stock === undefined) return [];
    // A foreign line that was credited before it was paid may keep a minor unit of value, with nothing left to earn.
    const isCreditedAway =
      trade.method === 'cash' &&
      equals(
        part.amount,
        over(trade, ({ credit, shares }) => credit && shares[part.index]),
      );
    const whole = isCreditedAway ? '0' : subtract(part.value, lowered(trade, part));
    const closed = (): Quantity =>
      subtract(
        over(trade, (settlement) => carried(settlement, part.index)),
        lowered(trade, part),
      );
    const [cost, earned] = [
      stockCost(trade, part),
      trade.method === 'accrual' ? earnedOf(trade, part) : closed(),
    ];
    return {
      line: part.lineIndex,
      cost,
      earned,
      whole,
      posted: new Minor(trade.bookCurrency).share(cost, earned, whole),
    };
  });
}

/**
 * Cost of sales is recognised as its line is earned. Returns the cost that is not yet recognised, as a
 * negative amount.
 */
function holdCostOfSales(trade: Trade, parts: Part[], targets: Holdings): Quantity {
  let unrecognised = '0';
  for (const { line, cost, posted } of costsOfSales(trade, parts)) {
    const { stock, unit } = trade.lines[line] ?? {};
    if (stock) targets.move(unit, stock.cogsAccount, stock.inventoryAccount, posted);
    unrecognised = add(unrecognised, subtract(posted, cost));
  }
  return unrecognised;
}

function stockNotIncurred(trade: Trade, parts: Part[]): Quantity {
  const stocked = parts.filter((part) => isCostOfGoods(trade, part));
  return sum(
    stocked.map((part) =>
      sum([
        part.type === 'net' ? stockCost(trade, part) : '0',
        negate(recognised(trade, part)),
        negate(costNotPaid(trade, part)),
      ]),
    ),
  );
}
