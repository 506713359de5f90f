/** Freight, duty and the like: a bill's line that is part of the cost of goods which another line or document brought. */
import type { IsoDate } from '@counterfoil/calendar';
import { refuse } from '@counterfoil/ledger';
import { allocate, isZero, type Quantity } from '@counterfoil/money';
import { bills, type AddedCost, type Trade, type TradeLine } from '@counterfoil/open-items';
import { orders, unitValueOf } from '@counterfoil/orders';
import {
  bookCurrencyOf,
  datedSort,
  hasEffect,
  isPositive,
  kindNameOf,
  Minor,
  nameOf,
  numberIndex,
  type Document,
  type RecordKind,
  type UnitOfWork,
} from '@counterfoil/records';
import {
  arrivalsIndex,
  goodsMovedBy,
  items,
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
    const named = line.addsToCostOf === undefined ? undefined : sourceOf(work, line.addsToCostOf);
    const source = named ?? usualSource(work, bill, line.account, date);
    const all = source === undefined ? [] : receiptsOf(work, source, line.account);
    if (named !== undefined && (all.length === 0 || !hasEffect(named)))
      refuse(
        'wrong_state',
        `${nameOf(named)} is ${named.state}, and has brought no goods into stock to add a cost to`,
        `lines[${index}].addsToCostOf`,
      );
    if (source === undefined || all.length === 0) continue;
    const receipts = sharersOf(work, line, all, date);
    line.addsToCostOf = source.id;
    line.addedCost = {
      cost: costOf(line),
      cogsAccount: work.get(items, receipts[0]?.item ?? '')?.cogsAccount,
      receipts,
    };
    spreadCost(run, index, line.addedCost, line.addedCost.cost);
  }
  bill.movements.push(...run.finish());
}

/** A cost is for the goods that have come by its date, unless it is billed ahead of them all. */
export function sharersOf(
  work: UnitOfWork,
  { spreadBy }: TradeLine,
  all: ItemMovement[],
  date: IsoDate,
): AddedCost['receipts'] {
  const arrived = all.filter((receipt) => receipt.date <= date);
  const receipts = (arrived.length > 0 ? arrived : all).toSorted((a, b) => compareText(a.date, b.date));
  const values = receipts.map((receipt) => priceOf(work, receipt));
  const byQuantity = spreadBy === 'quantity' || values.every(isZero);
  return receipts.map(({ ref, item, warehouse, quantity }, at) => ({
    movement: ref,
    item,
    warehouse,
    weight: byQuantity ? quantity : (values[at] ?? '0'),
  }));
}

export function spreadCost(run: StockRun, line: number, { receipts }: AddedCost, cost: Quantity): void {
  const weights = receipts.map(({ weight }) => weight);
  const shares = allocate(cost, weights, run.minor.places);
  for (const [at, { movement, item, warehouse }] of receipts.entries())
    run.addCost({ line, item, warehouse }, movement, shares[at] ?? '0');
}

export function sourceOf(work: UnitOfWork, id: string): Source | undefined {
  const kind = sourceKinds.find(({ name }) => name === kindNameOf(id));
  return kind && work.get(kind, id);
}

/** For a line that names none: its own bill if that has such goods, or else the last that came by its date, or the next. */
function usualSource(work: UnitOfWork, bill: Trade, account: string, date: IsoDate): Source | undefined {
  if (bill.lines.some(({ stock }) => stock?.inventoryAccount === account)) return bill;
  const arrivals = [...work.index<Arrival>(arrivalsIndex)]
    .map(([id, arrival]) => ({ ...arrival, sort: datedSort(arrival.date, id) }))
    .sort((a, b) => (a.sort < b.sort ? -1 : 1));
  work.needRecords(items, new Set(arrivals.flatMap((arrival) => arrival.items)));
  const nearestFirst = [
    ...arrivals.filter((arrival) => arrival.date <= date).reverse(),
    ...arrivals.filter((arrival) => arrival.date > date),
  ];
  for (const arrival of nearestFirst) {
    if (!arrival.items.some((item) => work.get(items, item)?.inventoryAccount === account)) continue;
    const source = sourceOf(work, arrival.document);
    if (source !== undefined && hasEffect(source) && receiptsOf(work, source, account).length > 0)
      return source;
  }
  return undefined;
}

export function receiptsOf(work: UnitOfWork, source: Source, account: string): ItemMovement[] {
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
