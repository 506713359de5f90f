import type { IsoDate } from '@counterfoil/calendar';
import { refuse } from '@counterfoil/ledger';
import { isNegative, isZero, negate, proportion, subtract, type Quantity } from '@counterfoil/money';
import {
  activeMaster,
  checkUnit,
  dateFrom,
  documentFor,
  Holdings,
  isPositive,
  namedAccount,
  nameOf,
  newDocument,
  nextNumber,
  postDifference,
  reach,
  sum,
  usualAccount,
  type Annotated,
  type Dated,
  type UnitOfWork,
} from '@counterfoil/records';
import type { Costing } from './costing';
import { isStocked, itemOn, items } from './items';
import { builtInLedger, daysIndex, stockLedgers, usualWarehouse, type Goods } from './ledgers';
import { recost } from './recosting';
import { stockDocuments, type StockDocument, type StockLine, type StockLineInput } from './stock-document';
import { StockRun } from './stock-run';

export interface StockDocumentInput extends Annotated, Dated {
  type: StockDocument['type'];
  lines: StockLineInput[];
  account?: string;
  unit?: string;
}

const averagePlaces = 4;
const lastDay = '9999-12-31';

export const averageCost = (value: Quantity, quantity: Quantity): Quantity | undefined =>
  isZero(quantity) ? undefined : proportion(value, '1', quantity, averagePlaces);

/** A count waits to be accepted. The others take effect at once. */
export function createStockDocument(work: UnitOfWork, input: StockDocumentInput): StockDocument {
  const { type, unit, account } = input;
  if (type === 'revaluation') return revalue(work, input);
  checkUnit(work.catalog, unit, 'unit');
  const document: StockDocument = {
    ...newDocument(
      work,
      stockDocuments,
      type === 'count' ? 'draft' : 'posted',
      work.openDate(input.date),
      input,
    ),
    type,
    unit,
    account: account && namedAccount(work.catalog, account, 'account'),
    lines: input.lines.map((line) => ({ ...line })),
    bookCurrency: work.catalog.settings?.currency ?? '',
    held: [],
    entries: [],
    movements: [],
  };
  document.number = nextNumber(work, stockDocuments, document, `stock-${type}`);
  carryOut(work, document);
  work.save(stockDocuments, document, 'create');
  return document;
}

/** Values items again from their first movement. It takes no figures, because the movements give them. */
function revalue(work: UnitOfWork, input: StockDocumentInput): StockDocument {
  for (const field of ['date', 'account', 'unit'] as const)
    if (input[field] !== undefined)
      refuse('invalid_request', 'a revaluation takes it from the movements that it corrects', field);
  work.needRecords(
    items,
    input.lines.map(({ item }) => item),
  );
  const dates = input.lines.map(({ item: name, ...rest }, index): [string, IsoDate] => {
    const place = `lines[${index}]`;
    if (Object.values(rest).some(Boolean))
      refuse('invalid_request', 'a revaluation takes only the item', place);
    const item = work.copyOf(items, name ?? required(`${place}.item`), `${place}.item`);
    if (!isStocked(item)) refuse('wrong_item_kind', `${item.name} is not stocked`, `${place}.item`);
    return [item.id, ''];
  });
  return (
    recost(work, new Map(dates), input) ??
    refuse('empty_document', 'every movement of these items has its right cost', 'lines')
  );
}

/** Compares the count with the recorded stock of its day, as the records are now. */
export function acceptCount(work: UnitOfWork, name: string): void {
  const document = documentFor(work, stockDocuments, name, 'accept');
  reach(document, 'posted', work.openDate(document.date));
  carryOut(work, document);
  work.save(stockDocuments, document, 'accept');
}

export function voidStockDocument(work: UnitOfWork, name: string, input: Dated & { reason?: string }): void {
  const document = documentFor(work, stockDocuments, name, 'void');
  if (document.type === 'revaluation')
    refuse(
      'wrong_state',
      `it follows from ${document.cause ?? 'other movements'}, and cannot be voided by itself`,
    );
  const date = dateFrom(work, input.date, document.date, 'the document');
  const run = new StockRun(work, document, date);
  run.mirror(document.movements);
  document.movements.push(...run.finish());
  const description = `Void of stock ${document.type} ${nameOf(document)}`;
  document.entries.push(
    ...postDifference(work, document, [], { date, description, document, reason: input.reason }),
  );
  reach(document, 'void', date);
  work.save(stockDocuments, document, 'void');
}

function carryOut(work: UnitOfWork, document: StockDocument): void {
  const { date, type, unit, lines } = document;
  const run = new StockRun(work, document, date);
  const targets = new Holdings();
  const counted = new Set<string>();
  for (const [index, line] of lines.entries()) {
    const place = `lines[${index}]`;
    if ((line.ledger ?? builtInLedger.id) !== builtInLedger.id) {
      moveResources(work, run, type, line, index);
      continue;
    }
    const { quantity = required(`${place}.quantity`), warehouse = usualWarehouse, comment } = line;
    if (line.dimensions ?? line.resources ?? line.to)
      refuse('invalid_request', 'the built-in ledger takes item, warehouse and quantity', place);
    if (type === 'count' ? isNegative(quantity) : !isPositive(quantity))
      refuse('invalid_quantity', 'it must be above zero', `${place}.quantity`);
    if (isNegative(line.unitCost ?? '0'))
      refuse('invalid_amount', 'it cannot be negative', `${place}.unitCost`);
    const item = itemOn(work, 'stock document', line.item ?? required(`${place}.item`), quantity, place);
    if (type === 'count' && counted.has(`${item.id}\t${warehouse}`))
      refuse('invalid_request', `${item.name} is counted twice`, place);
    counted.add(`${item.id}\t${warehouse}`);
    const against =
      document.account ??
      (type === 'issue' ? item.cogsAccount : undefined) ??
      usualAccount(work.catalog, 'stock-adjustments');
    const goods = { line: index, item: item.id, warehouse, unit, comment };
    const added = moveGoods(work, run, document, line, goods, quantity, against);
    Object.assign(line, { item: item.id, warehouse, description: item.name });
    targets.move(unit, item.inventoryAccount ?? '', against, added);
  }
  if (document.state === 'draft') return;
  document.movements = run.finish();
  document.entries = postDifference(work, document, targets.list(), {
    date,
    description: `Stock ${type} ${nameOf(document)}`,
    document,
  });
}

/** Returns the value that inventory gains. */
function moveGoods(
  work: UnitOfWork,
  run: StockRun,
  { type, date }: StockDocument,
  line: StockLine,
  goods: Goods,
  quantity: Quantity,
  account: string,
): Quantity {
  const place = `lines[${goods.line}]`;
  const held = run.onHand(goods.item);
  const { unitCost } = line;
  const average: Costing = { rule: 'average', account };
  const worth = (own: Quantity): Quantity => {
    if (isZero(own)) return run.minor.zero;
    if (unitCost !== undefined && (type === 'receipt' || isZero(held.quantity)))
      return run.minor.times(own, unitCost);
    const basis = isPositive(held.quantity) ? held : run.onHand(goods.item, lastDay);
    return isPositive(basis.quantity)
      ? run.minor.share(basis.value, own, basis.quantity)
      : refuse('no_cost', 'none is on hand to take an average from, so give it', `${place}.unitCost`);
  };
  if (type === 'receipt') {
    const isAverage = unitCost === undefined && isPositive(held.quantity);
    run.receive(goods, quantity, (line.value = worth(quantity)), isAverage ? average : { rule: 'stated' });
    return line.value;
  }
  if (type === 'count') {
    const recorded = remainsOn(work, goods, date);
    const difference = subtract(quantity, recorded);
    const costing: Costing = { ...average, isCount: true, unitCost };
    line.value = isNegative(difference)
      ? negate(run.issue(goods, negate(difference), costing))
      : worth(difference);
    // A count that finds no difference is recorded too, since a movement may yet be entered behind it.
    if (!isNegative(difference)) run.receive(goods, difference, line.value, costing);
    const recordedValue = run.minor.share(held.value, recorded, held.quantity);
    line.count = {
      recorded,
      difference,
      recordedValue,
      countedValue: sum([recordedValue, line.value]),
      averageCost: averageCost(held.value, held.quantity),
    };
    return line.value;
  }
  line.value = run.issue(goods, quantity, type === 'issue' ? average : { rule: 'transfer' });
  if (type === 'issue') return negate(line.value);
  const warehouse = line.toWarehouse ?? required(`${place}.toWarehouse`);
  if (warehouse === goods.warehouse)
    refuse('invalid_request', 'it is where the goods already are', `${place}.toWarehouse`);
  run.receive({ ...goods, warehouse }, quantity, line.value, { rule: 'transfer' });
  return '0';
}

function remainsOn(work: UnitOfWork, { item, warehouse = usualWarehouse }: Goods, date: IsoDate): Quantity {
  const days = work.index<Quantity>(
    daysIndex({ ledger: builtInLedger.id, dimensions: { warehouse, item } }, 'quantity'),
  );
  return sum([...days].map(([day, change]) => (day <= date ? change : undefined)));
}

function moveResources(
  work: UnitOfWork,
  run: StockRun,
  type: StockDocument['type'],
  line: StockLine,
  index: number,
): void {
  const place = `lines[${index}]`;
  const ledger = activeMaster(work, stockLedgers, line.ledger ?? '', `${place}.ledger`);
  const { dimensions = {}, resources = {}, to = {}, comment } = line;
  if (
    type === 'count' ||
    (line.item ?? line.warehouse ?? line.toWarehouse ?? line.quantity ?? line.unitCost) !== undefined
  )
    refuse(
      'invalid_request',
      `${ledger.id} takes receipts, issues and transfers, with dimensions and resources`,
      place,
    );
  const named = Object.keys({ ...dimensions, ...to });
  if (
    Object.keys(dimensions).length !== ledger.dimensions.length ||
    named.some((name) => !ledger.dimensions.includes(name))
  )
    refuse(
      'invalid_request',
      `${ledger.id} has exactly the dimensions ${ledger.dimensions.join(', ')}`,
      `${place}.dimensions`,
    );
  const amounts = Object.entries(resources);
  if (
    amounts.length === 0 ||
    amounts.some(([name, amount]) => !ledger.resources.includes(name) || isNegative(amount))
  )
    refuse(
      'invalid_request',
      `give some of ${ledger.resources.join(', ')}, none below zero`,
      `${place}.resources`,
    );
  if ((type === 'transfer') !== Object.keys(to).length > 0)
    refuse('invalid_request', 'a transfer needs it, and nothing else takes it', `${place}.to`);
  const movement = { ledger: ledger.id, line: index, dimensions, resources, comment };
  run.add({ ...movement, direction: type === 'receipt' ? 'in' : 'out' });
  if (type === 'transfer') run.add({ ...movement, direction: 'in', dimensions: { ...dimensions, ...to } });
}

const required = (field: string): never => refuse('invalid_request', 'it is required', field);
