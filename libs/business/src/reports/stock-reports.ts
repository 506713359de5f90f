import type { IsoDate } from '@counterfoil/calendar';
import type { Days } from '@counterfoil/ledger';
import { add, allocate, isZero, negate, subtract, type Quantity } from '@counterfoil/money';
import { compareText } from '@counterfoil/text';
import { addTo, Minor, sum } from '../figures';
import { isStocked, items, type Item } from '../masters/items';
import { lineStatuses, orders, type LineStatus } from '../orders/order';
import { each, type RecordSource } from '../records/kind';
import { builtInLedger, movementSets, type StockLedger } from '../stock/ledgers';
import { averageCost } from '../stock/stock-commands';
import { bills, invoices } from '../trade/trade';

type Resources = Record<string, Quantity>;

export interface TurnoverRow extends Record<'opening' | 'in' | 'out' | 'closing', Resources> {
  dimensions: Record<string, string>;
}

export interface StockQuery extends Partial<Days> {
  /** The dimensions to keep apart. By default all. */
  by?: string[];
  where?: Record<string, string>;
}

/** Remains are the closing figures. */
export async function turnover(
  records: RecordSource,
  ledger: StockLedger,
  { from = '', to, by = ledger.dimensions, where = {} }: StockQuery,
): Promise<TurnoverRow[]> {
  const rows = new Map<string, TurnoverRow>();
  const nothing = (): Resources => Object.fromEntries(ledger.resources.map((resource) => [resource, '0']));
  for await (const { date, movements } of each(records.scan(movementSets, { to })))
    for (const { ledger: name, direction, dimensions, resources } of movements) {
      if (
        name !== ledger.id ||
        Object.entries(where).some(([dimension, value]) => dimensions[dimension] !== value)
      )
        continue;
      const key = by.map((dimension) => dimensions[dimension]).join('\t');
      const row = rows.get(key) ?? {
        dimensions: Object.fromEntries(by.map((dimension) => [dimension, dimensions[dimension] ?? ''])),
        opening: nothing(),
        in: nothing(),
        out: nothing(),
        closing: nothing(),
      };
      rows.set(key, row);
      for (const [resource, amount] of Object.entries(resources)) {
        const change = direction === 'in' ? amount : negate(amount);
        const [column, figure] = date < from ? [row.opening, change] : [row[direction], amount];
        column[resource] = add(column[resource] ?? '0', figure);
        row.closing[resource] = add(row.closing[resource] ?? '0', change);
      }
    }
  return [...rows].sort(([a], [b]) => compareText(a, b)).map(([, row]) => row);
}

export interface StockOnHand {
  items: {
    item: string;
    name: string;
    sku?: string;
    quantity: Quantity;
    value: Quantity;
    averageCost?: Quantity;
    /** Each at the item's average. */
    warehouses: { warehouse: string; quantity: Quantity; value: Quantity }[];
  }[];
  value: Quantity;
}

export async function stockOnHand(records: RecordSource, minor: Minor, to?: IsoDate): Promise<StockOnHand> {
  const places = new Map<string, TurnoverRow[]>();
  for (const row of await turnover(records, builtInLedger, { to })) {
    const { item = '' } = row.dimensions;
    places.set(item, [...(places.get(item) ?? []), row]);
  }
  const rows = (await stockedItems(records)).map(({ id, name, sku }): StockOnHand['items'][number] => {
    const own = places.get(id) ?? [];
    const held = own
      .map(({ dimensions, closing }) => ({
        warehouse: dimensions['warehouse'] ?? '',
        quantity: closing['quantity'] ?? '0',
      }))
      .filter(({ quantity }) => !isZero(quantity));
    const [quantity, value] = [
      sum(held.map((place) => place.quantity)),
      minor.sum(own.map(({ closing }) => closing['value'])),
    ];
    const values = allocate(
      value,
      held.map((place) => place.quantity),
      minor.places,
    );
    const warehouses = held.map((place, index) => ({ ...place, value: values[index] ?? minor.zero }));
    return { item: id, name, sku, quantity, value, averageCost: averageCost(value, quantity), warehouses };
  });
  return { items: rows, value: minor.sum(rows.map(({ value }) => value)) };
}

export interface PipelineRow {
  status: LineStatus;
  item: string;
  name: string;
  quantity: Quantity;
  value: Quantity;
}

/** The lines of approved orders. What has come of a line counts as received, and the rest by its status. */
export async function pipeline(records: RecordSource): Promise<PipelineRow[]> {
  const rows = new Map<string, PipelineRow>();
  for await (const { lines, currency } of each(records.scan(orders, { states: ['approved'] })))
    for (const { item, description: name, status = 'not-ordered', quantity, received, unitCost } of lines)
      for (const [own, amount] of [
        ['received', received],
        [status, subtract(quantity, received)],
      ] as const) {
        if (isZero(amount)) continue;
        const key = `${lineStatuses.indexOf(own)}\t${item}`;
        const before = rows.get(key);
        const value = new Minor(currency).times(amount, unitCost);
        rows.set(key, {
          status: own,
          item,
          name,
          quantity: sum([before?.quantity, amount]),
          value: sum([before?.value, value]),
        });
      }
  return [...rows].sort(([a], [b]) => compareText(a, b)).map(([, row]) => row);
}

export interface StockReconciliation {
  stockValue: Quantity;
  accounts: { account: string; balance: Quantity }[];
  ledgerValue: Quantity;
  receivedNotBilled: Quantity;
  billedNotReceived: Quantity;
  /** Goods in less goods out, of bills and invoices that are not yet wholly in the accounts. */
  notYetRecognised: Quantity;
  /** Zero, unless something else has posted to an inventory account. */
  unexplained: Quantity;
}

/** `balanceOf` gives an account's own balance at the end of the day. */
export async function stockReconciliation(
  records: RecordSource,
  minor: Minor,
  to: IsoDate | undefined,
  inventoryAccounts: string[],
  balanceOf: (account: string) => Quantity,
): Promise<StockReconciliation> {
  const gaps = new Map<string, Quantity>();
  const counts = ({ date }: { date: IsoDate }): boolean => to === undefined || date <= to;
  for await (const { history } of each(records.scan(orders, { to })))
    for (const step of history.filter(counts))
      for (const gap of ['receivedNotBilled', 'billedNotReceived'] as const) addTo(gaps, gap, step[gap]);
  for (const kind of [invoices, bills])
    for await (const { history } of each(records.scan(kind, { to })))
      for (const { unrecognised = '0' } of history.filter(counts))
        addTo(gaps, 'notYetRecognised', unrecognised);
  const names = new Set([
    ...inventoryAccounts,
    ...(await stockedItems(records)).flatMap(({ inventoryAccount }) => inventoryAccount ?? []),
  ]);
  const accounts = [...names]
    .sort()
    .map((account) => ({ account, balance: minor.shown(balanceOf(account)) }));
  const { value: stockValue } = await stockOnHand(records, minor, to);
  const ledgerValue = minor.sum(accounts.map(({ balance }) => balance));
  const gap = (name: string): Quantity => minor.sum([gaps.get(name)]);
  const [receivedNotBilled, billedNotReceived, notYetRecognised] = [
    gap('receivedNotBilled'),
    gap('billedNotReceived'),
    gap('notYetRecognised'),
  ];
  const unexplained = subtract(
    stockValue,
    sum([ledgerValue, receivedNotBilled, negate(billedNotReceived), notYetRecognised]),
  );
  return {
    stockValue,
    accounts,
    ledgerValue,
    receivedNotBilled,
    billedNotReceived,
    notYetRecognised,
    unexplained,
  };
}

async function stockedItems(records: RecordSource): Promise<Item[]> {
  const found: Item[] = [];
  for await (const item of each(records.scan(items))) if (isStocked(item)) found.push(item);
  return found;
}
