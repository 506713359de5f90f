/** Records what one action moves, each movement at its value on its own date. */
import type { IsoDate } from '@counterfoil/calendar';
import { refuse } from '@counterfoil/ledger';
import { add, isNegative, isZero, negate, Sum, type Quantity } from '@counterfoil/money';
import {
  addTo,
  bookCurrencyOf,
  exceeds,
  Minor,
  type Identified,
  type UnitOfWork,
} from '@counterfoil/records';
import { countsIndex, dateOfRef, movementRef, type Costing, type Held, type ItemMovement } from './costing';
import { daysOfItem, heldWithout, indexesOfItem, isMisvalued } from './item-history';
import { items } from './items';
import {
  builtInLedger,
  daysIndex,
  guardedResources,
  itemMovementsOf,
  movementOfGoods,
  movementSets,
  signed,
  stockLedgers,
  type Goods,
  type MovementSet,
  type StockMovement,
} from './ledgers';
import { recost } from './recosting';
import { countedDifference, recountsAfter } from './recounts';

/** The movements of one action, which are checked and recorded together. */
export class StockRun {
  /** One for each date. All but changes of value bear the action's own. */
  private readonly sets = new Map<string, MovementSet>();
  private readonly moved = new Map<string, Quantity>();
  /** By item, the date from which it must be valued again, whether or not later movements follow. */
  private readonly stale = new Map<string, IsoDate>();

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
    this.work.need({ indexes: names.flatMap((item) => (item === undefined ? [] : indexesOfItem(item))) });
    return this;
  }

  /** At the end of the action's day, or of another. */
  onHand(item: string, date: IsoDate = this.date): Held {
    const { quantity, value } = heldWithout(this.work, item, (day) => day > date);
    const moved = (resource: string): Quantity => this.moved.get(`${resource} ${item}`) ?? '0';
    return { quantity: add(quantity, moved('quantity')), value: add(value, moved('value')) };
  }

  /** Goods come in, or with a negative quantity go out. Returns the movement's reference. */
  receive(goods: Goods, quantity: Quantity, value: Quantity, costing: Costing = { rule: 'stated' }): string {
    if (costing.rule === 'undo' || (costing.rule === 'stated' && isNegative(quantity)))
      this.stale.set(goods.item, this.stale.get(goods.item) ?? this.date);
    return this.add(
      movementOfGoods(goods, quantity, this.minor.shown(value), { unit: goods.unit, ...costing }),
    );
  }

  /** Returns the cost. */
  issue(goods: Goods, quantity: Quantity, costing: Costing = { rule: 'average' }): Quantity {
    const held = this.onHand(goods.item);
    const latest = heldWithout(this.work, goods.item, () => false).quantity;
    if (exceeds(quantity, held.quantity) && exceeds(quantity, latest))
      refuse(
        'insufficient_stock',
        `${this.itemName(goods.item)} has ${held.quantity} on hand, not ${quantity}`,
        `lines[${goods.line}].quantity`,
      );
    const cost = this.minor.share(held.value, quantity, held.quantity);
    this.receive(goods, negate(quantity), negate(cost), costing);
    return cost;
  }

  /**
   * A receipt turns out to have cost more, or less. That is known from `date`; if the goods come later, it waits for
   * them.
   */
  addCost(goods: Goods, receipt: string, value: Quantity, date: IsoDate = this.date): void {
    if (isZero(value)) return;
    this.stale.set(goods.item, this.stale.get(goods.item) ?? this.date);
    const movement = movementOfGoods(goods, '0', this.minor.shown(value), { rule: 'added', of: receipt });
    const arrival = dateOfRef(receipt);
    if (arrival > date) this.addTo(arrival, movement, date);
    else this.addTo(date, movement);
  }

  add(movement: StockMovement): string {
    return this.addTo(this.date, movement);
  }

  /** Takes back all that these sets moved. `valueOf` gives the present value of a line, if that has changed since. */
  mirror(ids: string[], valueOf?: (line: number) => Quantity | undefined): void {
    const { work } = this;
    work.needRecords(movementSets, ids);
    const sets = ids.flatMap((id) => work.get(movementSets, id) ?? []);
    for (const movement of sets.flatMap(({ movements }) => movements))
      if (movement.ledger !== builtInLedger.id)
        this.add({ ...movement, direction: movement.direction === 'in' ? 'out' : 'in' });
    const movements = sets.flatMap(itemMovementsOf);
    work.need({ indexes: movements.map(({ item, warehouse }) => countsIndex(item, warehouse)) });
    const comments = new Map(
      sets.flatMap((set) => set.movements.map(({ line, comment }) => [line, comment])),
    );
    for (const movement of movements)
      this.undo({ ...movement, comment: comments.get(movement.line) }, valueOf?.(movement.line));
  }

  /** Returns the ids of what it recorded. Other costs that it changes are corrected once the command is done. */
  finish(): string[] {
    const { work, document } = this;
    const sets = [...this.sets.values()];
    if (sets.length === 0) return [];
    const movements = sets.flatMap((set) => set.movements);
    const goods = sets.flatMap(itemMovementsOf);
    const names = [...new Set(goods.map(({ item }) => item))];
    this.expect(names);
    const behind = new Set(names.filter((item) => daysOfItem(work, item).some((day) => day > this.date)));
    const backDated = goods.filter(({ item }) => behind.has(item));
    work.needRecords(items, names);
    work.need({
      indexes: [
        ...movements.flatMap((movement) =>
          guardedResources(movement).map((name) => daysIndex(movement, name)),
        ),
        ...backDated.map(({ item, warehouse }) => countsIndex(item, warehouse)),
      ],
    });
    for (const item of names)
      if (isMisvalued(heldWithout(work, item, () => false))) this.stale.set(item, '');
      else if (behind.has(item) && !this.stale.has(item)) this.stale.set(item, this.date);
    for (const set of sets) work.save(movementSets, set, 'create');
    for (const [count, quantity] of recountsAfter(work, backDated)) this.recount(count, quantity);
    for (const movement of movements) if (movement.direction === 'out') this.checkRemains(movement);
    if (this.stale.size > 0) work.afterwards(() => recost(work, this.stale, { cause: document }));
    return sets.map(({ id }) => id);
  }

  private addTo(date: IsoDate, movement: StockMovement, billedOn?: IsoDate): string {
    const { work, document } = this;
    const key = `${date} ${billedOn ?? ''}`;
    const set = this.sets.get(key) ?? {
      id: work.newId(movementSets),
      date,
      billedOn,
      document: document.id,
      documentNumber: document.number,
      movements: [],
    };
    this.sets.set(key, set);
    if (movement.ledger === builtInLedger.id && date === this.date)
      for (const resource of builtInLedger.resources)
        addTo(this.moved, `${resource} ${movement.dimensions['item'] ?? ''}`, signed(movement, resource));
    return movementRef(date, set.id, set.movements.push(movement) - 1);
  }

  private undo(movement: ItemMovement & Goods, present: Quantity | undefined): void {
    const { costing, ref, item } = movement;
    const value = negate(present ?? movement.value);
    if (costing === undefined) {
      // Left without a costing, like the movement that it takes back, so that both are read from their document.
      this.stale.set(item, '');
      this.add(movementOfGoods(movement, negate(movement.quantity), this.minor.shown(value)));
    } else if (costing.rule === 'added') this.addCost(movement, costing.of ?? '', value);
    else if (costing.rule === 'transfer') this.receive(movement, negate(movement.quantity), value, costing);
    else {
      const { isCount } = costing;
      const quantity = isCount ? countedDifference(this.work, movement) : movement.quantity;
      this.receive(movement, negate(quantity), value, { rule: 'undo', of: ref, isCount });
    }
  }

  private recount(count: ItemMovement, quantity: Quantity): void {
    const { work } = this;
    const { date, document, ref } = count;
    const movements = [movementOfGoods(count, quantity, this.minor.zero, { rule: 'recount', of: ref })];
    work.save(movementSets, { id: work.newId(movementSets), date, document, movements }, 'create');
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

  private itemName(item: string): string {
    return this.work.get(items, item)?.name ?? item;
  }
}

/** The goods that these sets moved. */
export function goodsMovedBy(work: UnitOfWork, sets: string[]): ItemMovement[] {
  work.needRecords(movementSets, sets);
  return sets
    .flatMap((id) => work.get(movementSets, id) ?? [])
    .flatMap(itemMovementsOf)
    .filter(({ quantity }) => !isZero(quantity));
}
