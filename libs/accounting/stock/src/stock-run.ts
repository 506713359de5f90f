/** Stock is valued at a moving average for each item. An issue's cost is fixed when it is recorded. */
import type { IsoDate } from '@counterfoil/calendar';
import { refuse } from '@counterfoil/ledger';
import { add, isNegative, isZero, negate, subtract, Sum, type Quantity } from '@counterfoil/money';
import {
  addTo,
  bookCurrencyOf,
  exceeds,
  Holdings,
  least,
  Minor,
  nameOf,
  newDocument,
  nextNumber,
  postDifference,
  usualAccount,
  type Identified,
  type UnitOfWork,
} from '@counterfoil/records';
import { items } from './items';
import {
  builtInLedger,
  daysIndex,
  guardedResources,
  movementSets,
  onHandIndex,
  signed,
  stockLedgers,
  usualWarehouse,
  type StockMovement,
} from './ledgers';
import { stockDocuments, type StockDocument } from './stock-document';

export interface Goods {
  line: number;
  item: string;
  warehouse?: string;
  unit?: string;
  comment?: string;
}

/** The movements of one action, which are checked and recorded together. */
export class StockRun {
  private readonly movements: StockMovement[] = [];
  private readonly moved = new Map<string, Quantity>();
  /** By item, cost that belongs to goods which have already been issued. */
  private readonly spent = new Map<string, Quantity>();
  private readonly touched = new Map<string, Goods>();

  constructor(
    private readonly work: UnitOfWork,
    private readonly document: Identified,
    private readonly date: IsoDate,
  ) {}

  get minor(): Minor {
    return new Minor(bookCurrencyOf(this.work));
  }

  /** Fetches at once what is known of these items. */
  expect(names: (string | undefined)[]): this {
    this.work.need({ indexes: names.flatMap((item) => (item === undefined ? [] : onHandIndex(item))) });
    return this;
  }

  onHand(item: string): { quantity: Quantity; value: Quantity } {
    const held = (resource: string): Quantity =>
      add(
        this.work.index<Quantity>(onHandIndex(item)).get(resource) ?? '0',
        this.moved.get(`${resource} ${item}`) ?? '0',
      );
    return { quantity: held('quantity'), value: subtract(held('value'), this.spent.get(item) ?? '0') };
  }

  /** Goods come in, or with a negative quantity go out. */
  receive(goods: Goods, quantity: Quantity, value: Quantity): void {
    if (isZero(quantity) && isZero(value)) return;
    const isOut = isNegative(isZero(quantity) ? value : quantity);
    const { line, item, warehouse = usualWarehouse, comment } = goods;
    const [own, worth] = isOut ? [negate(quantity), negate(value)] : [quantity, value];
    this.touched.set(item, goods);
    this.add({
      ledger: builtInLedger.id,
      line,
      direction: isOut ? 'out' : 'in',
      comment,
      dimensions: { warehouse, item },
      resources: { quantity: own, value: this.minor.shown(worth) },
    });
  }

  /** Returns the cost. */
  issue(goods: Goods, quantity: Quantity): Quantity {
    const held = this.onHand(goods.item);
    if (exceeds(quantity, held.quantity))
      refuse(
        'insufficient_stock',
        `${this.itemName(goods.item)} has ${held.quantity} on hand, not ${quantity}`,
        `lines[${goods.line}].quantity`,
      );
    const cost = this.minor.share(held.value, quantity, held.quantity);
    this.receive(goods, negate(quantity), negate(cost));
    return cost;
  }

  /** A quantity turns out to have cost more, or less. What is no longer on hand of it goes to cost of sales. */
  revalue(goods: Goods, quantity: Quantity, difference: Quantity): void {
    const kept = this.minor.share(difference, least(this.onHand(goods.item).quantity, quantity), quantity);
    this.receive(goods, '0', difference);
    addTo(this.spent, goods.item, subtract(difference, kept));
  }

  add(movement: StockMovement): void {
    this.movements.push(movement);
    if (movement.ledger !== builtInLedger.id) return;
    const { item = '', warehouse } = movement.dimensions;
    if (!this.touched.has(item)) this.touched.set(item, { line: movement.line, item, warehouse });
    for (const resource of builtInLedger.resources)
      addTo(this.moved, `${resource} ${item}`, signed(movement, resource));
  }

  mirror(sets: string[]): void {
    this.work.needRecords(movementSets, sets);
    for (const movement of sets.flatMap((id) => this.work.get(movementSets, id)?.movements ?? []))
      this.add({ ...movement, direction: movement.direction === 'in' ? 'out' : 'in' });
  }

  /** Returns the id of what it recorded, if anything moved. */
  finish(): string[] {
    if (this.movements.length === 0) return [];
    const { work, date, document, movements } = this;
    this.expect([...this.touched.keys()]);
    work.needRecords(items, this.touched.keys());
    work.need({
      indexes: movements.flatMap((movement) =>
        guardedResources(movement).map((name) => daysIndex(movement, name)),
      ),
    });
    const surplus = [...this.touched.values()].map((goods): [Goods, Quantity] => {
      const { quantity, value } = this.onHand(goods.item);
      // Undoing a receipt at its own cost can leave value without goods, or goods with a negative value.
      const stranded = isZero(quantity) || isNegative(value) ? value : '0';
      return [goods, add(stranded, this.spent.get(goods.item) ?? '0')];
    });
    const id = work.newId(movementSets);
    work.save(
      movementSets,
      { id, date, document: document.id, documentNumber: document.number, movements },
      'create',
    );
    for (const movement of movements) if (movement.direction === 'out') this.checkRemains(movement);
    for (const [goods, value] of surplus) if (!isZero(value)) this.expense(goods, value);
    return [id];
  }

  private checkRemains(movement: StockMovement): void {
    const isBuiltIn = movement.ledger === builtInLedger.id;
    if (!isBuiltIn && this.work.get(stockLedgers, movement.ledger)?.allowsNegative) return;
    for (const resource of guardedResources(movement)) {
      const remains = new Sum();
      for (const [day, change] of [...this.work.index<Quantity>(daysIndex(movement, resource))].sort(
        ([a], [b]) => (a < b ? -1 : 1),
      )) {
        if (remains.add(change).sign >= 0 || day < this.date) continue;
        const { item = '', warehouse = '' } = movement.dimensions;
        const place = isBuiltIn
          ? `${this.itemName(item)} in ${warehouse}`
          : Object.values(movement.dimensions).join(', ');
        refuse(
          'insufficient_stock',
          `the ${resource} of ${place} would be ${remains.quantity} on ${day}`,
          `lines[${movement.line}]`,
        );
      }
    }
  }

  private expense(goods: Goods, value: Quantity): void {
    const { work, date, minor } = this;
    const { name = '', cogsAccount, inventoryAccount } = work.get(items, goods.item) ?? {};
    const document: StockDocument = {
      ...newDocument(work, stockDocuments, 'posted', date, {}),
      type: 'revaluation',
      cause: this.document.id,
      unit: goods.unit,
      bookCurrency: minor.currency,
      lines: [
        {
          item: goods.item,
          warehouse: goods.warehouse,
          description: name,
          value: minor.shown(negate(value)),
        },
      ],
      held: [],
      entries: [],
      movements: [],
    };
    document.number = nextNumber(work, stockDocuments, document, 'stock-revaluation');
    const run = new StockRun(work, document, date);
    run.receive({ ...goods, line: 0 }, '0', negate(value));
    document.movements = run.finish();
    const targets = new Holdings();
    targets.move(
      goods.unit,
      cogsAccount ?? usualAccount(work.catalog, 'cost-of-goods-sold'),
      inventoryAccount ?? usualAccount(work.catalog, 'inventory'),
      value,
    );
    const description = `Cost of ${name} no longer on hand, after ${nameOf(this.document)}`;
    document.entries = postDifference(work, document, targets.list(), { date, description, document });
    work.save(stockDocuments, document, 'create');
  }

  private itemName(item: string): string {
    return this.work.get(items, item)?.name ?? item;
  }
}
