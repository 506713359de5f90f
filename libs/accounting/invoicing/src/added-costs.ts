/** Freight, duty and the like: a bill's line that is part of the cost of goods which another line or document brought. */
import { laterOf, type IsoDate } from '@counterfoil/calendar';
import { refuse } from '@counterfoil/ledger';
import { allocate, isZero, type Quantity } from '@counterfoil/money';
import { bills, type AddedCost, type Trade, type TradeLine } from '@counterfoil/open-items';
import { orders, unitValueOf } from '@counterfoil/orders';
import {
  bookCurrencyOf,
  hasEffect,
  isPositive,
  kindNameOf,
  Minor,
  nameOf,
  numberIndex,
  usualAccount,
  type Document,
  type RecordKind,
  type UnitOfWork,
} from '@counterfoil/records';
import {
  arrivalsIndex,
  goodsMovedBy,
  inOrder,
  items,
  stockAccountsIndex,
  stockDocuments,
  StockRun,
  type Arrival,
  type ItemMovement,
} from '@counterfoil/stock';
import { compareText } from '@counterfoil/text';

type Source = Document & { movements: string[] } & Partial<Pick<Trade, 'order'>> & {
    lines: { item?: string; orderLine?: number }[];
  };

const sourceKinds = [bills, orders, stockDocuments] as RecordKind[] as RecordKind<Source>[];

/** The document that a line names, and the inventory account that the line goes to. */
export function costTarget(
  work: UnitOfWork,
  name: string,
  account: string | undefined,
  place: string,
): { id: string; account: string } {
  const field = `${place}.addsToCostOf`;
  const kind =
    sourceKinds.find((own) => work.get(own, name)) ??
    sourceKinds.find((own) => work.index(numberIndex(own, name)).size > 0) ??
    refuse('unknown_record', `the book has no bill, order or stock receipt ${name}`, field);
  const source = work.copyOf(kind, name, field);
  const names = source.lines.flatMap(({ item }) => item ?? []);
  work.needRecords(items, names);
  const accounts = [...new Set(names.flatMap((item) => work.get(items, item)?.inventoryAccount ?? []))];
  const [only = refuse('wrong_item_kind', `${nameOf(source)} has no stocked item`, field)] = accounts;
  if (account === undefined ? accounts.length > 1 : !accounts.includes(account))
    refuse(
      'wrong_role',
      `the goods of ${nameOf(source)} are held in ${accounts.join(' and ')}; a line adds to one such account`,
      `${place}.account`,
    );
  return { id: source.id, account: account ?? only };
}

/** Adds to stock those of a bill's lines that go to an inventory account without being goods. `costOf` gives a line's cost. */
export function addCosts(
  work: UnitOfWork,
  bill: Trade,
  date: IsoDate,
  costOf: (line: TradeLine) => Quantity,
): void {
  const run = new StockRun(work, bill, date);
  for (const [index, line] of bill.lines.entries()) {
    const isInventory = work.catalog.get('account', line.account)?.role === 'inventory';
    if (line.stock !== undefined || !(isInventory || line.addsToCostOf !== undefined)) continue;
    if (line.addsToCostOf !== undefined) checkSource(work, line, `lines[${index}].addsToCostOf`);
    else if (bill.lines.some(({ stock }) => stock?.inventoryAccount === line.account))
      line.addsToCostOf = bill.id;
    else if (!work.index(stockAccountsIndex).has(line.account)) continue;
    const source = line.addsToCostOf === bill.id ? bill : sourceOf(work, line.addsToCostOf ?? '');
    const sharers = sharersOf(work, line, source, date);
    const item = source && (sharers.receipts[0] ?? bill.lines.find(({ stock }) => stock))?.item;
    line.addedCost = {
      cost: costOf(line),
      cogsAccount:
        item === undefined
          ? usualAccount(work.catalog, 'cost-of-goods-sold')
          : work.get(items, item)?.cogsAccount,
      ...sharers,
    };
    spreadCost(run, index, line.addedCost, line.addedCost.cost);
  }
  bill.movements.push(...run.finish());
}

function checkSource(work: UnitOfWork, { addsToCostOf = '', account }: TradeLine, field: string): void {
  const source = sourceOf(work, addsToCostOf);
  if (source !== undefined && (!hasEffect(source) || receiptsOf(work, source, account).length === 0))
    refuse(
      'wrong_state',
      `${nameOf(source)} is ${source.state}, and has brought no goods into stock to add a cost to`,
      field,
    );
}

/** The receipts that share a line's cost. Only their dates decide, so it can be asked again when one is entered late. */
export function sharersOf(
  work: UnitOfWork,
  { spreadBy, account }: TradeLine,
  source: Source | undefined,
  date: IsoDate,
): Pick<AddedCost, 'receipts' | 'arrivedOn'> {
  const receipts = (
    source ? arrivedBy(receiptsOf(work, source, account), date) : nearestArrival(work, account, date)
  ).toSorted((a, b) => compareText(a.date, b.date) || (source ? 0 : compareText(a.item, b.item)));
  const values = receipts.map((receipt) => priceOf(work, receipt));
  const byQuantity = spreadBy === 'quantity' || values.every(isZero);
  return {
    arrivedOn: source ? undefined : receipts[0]?.date,
    receipts: receipts.map(({ ref, item, warehouse, quantity }, at) => ({
      movement: ref,
      item,
      warehouse,
      weight: byQuantity ? quantity : (values[at] ?? '0'),
    })),
  };
}

/** Those that have come by the date or, if none has, those of the first day after it. */
function arrivedBy(receipts: ItemMovement[], date: IsoDate): ItemMovement[] {
  const [first = date] = receipts.map((receipt) => receipt.date).sort();
  return receipts.filter((receipt) => receipt.date <= laterOf(first, date));
}

export function spreadCost(run: StockRun, line: number, { receipts }: AddedCost, cost: Quantity): void {
  if (receipts.length === 0) return;
  const weights = receipts.map(({ weight }) => weight);
  const shares = allocate(cost, weights, run.minor.places);
  for (const [at, { movement, item, warehouse }] of receipts.entries())
    run.addCost({ line, item, warehouse }, movement, shares[at] ?? '0');
}

export function sourceOf(work: UnitOfWork, id: string): Source | undefined {
  const kind = sourceKinds.find(({ name }) => name === kindNameOf(id));
  return kind && work.get(kind, id);
}

/** All that came into the account on the last day up to the date on which anything did, or else on the next. */
function nearestArrival(work: UnitOfWork, account: string, date: IsoDate): ItemMovement[] {
  const arrivals = [...work.index<Arrival>(arrivalsIndex).values()];
  work.needRecords(items, new Set(arrivals.flatMap((arrival) => arrival.items)));
  const own = arrivals.filter((arrival) =>
    arrival.items.some((item) => work.get(items, item)?.inventoryAccount === account),
  );
  const days = [...new Set(own.map((arrival) => arrival.date))].sort();
  for (const day of [...days.filter((one) => one <= date).reverse(), ...days.filter((one) => one > date)]) {
    const ids = [...new Set(own.flatMap((arrival) => (arrival.date === day ? arrival.document : [])))];
    const receipts = inOrder(
      ids
        .flatMap((id) => sourceOf(work, id) ?? [])
        .flatMap((source) => (isTakenBack(source, date) ? [] : receiptsOf(work, source, account))),
    ).filter((receipt) => receipt.date === day);
    if (receipts.length > 0) return receipts;
  }
  return [];
}

/** The void of an order moves no goods. */
const isTakenBack = ({ id, dates }: Source, date: IsoDate): boolean =>
  kindNameOf(id) !== orders.name && dates.void !== undefined && dates.void <= date;

function receiptsOf(work: UnitOfWork, source: Source, account: string): ItemMovement[] {
  if ('type' in source && source.type !== 'receipt') return [];
  const order = source.order === undefined ? undefined : work.get(orders, source.order);
  const billed = new Set(source.lines.map(({ orderLine }) => orderLine));
  const moved = [
    ...goodsMovedBy(work, source.movements),
    ...goodsMovedBy(work, order?.movements ?? []).filter(({ line }) => billed.has(line)),
  ].filter(({ quantity }) => isPositive(quantity));
  work.needRecords(
    items,
    moved.map(({ item }) => item),
  );
  return moved.filter(({ item }) => work.get(items, item)?.inventoryAccount === account);
}

/** An order's goods weigh by the order's price, so that it does not matter whether their bill is entered yet. */
function priceOf(work: UnitOfWork, { document, line, quantity, value }: ItemMovement): Quantity {
  const order = kindNameOf(document) === 'order' ? work.get(orders, document) : undefined;
  const ordered = order?.lines[line];
  return order && ordered
    ? new Minor(bookCurrencyOf(work)).times(quantity, unitValueOf(ordered, order))
    : value;
}
