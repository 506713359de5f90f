/**
 * Corrects the costs that a movement has changed. Nothing posted is touched: a stock document of the type `revaluation`
 * moves the differences, each on its own date or, if that is locked, on the first open day.
 */
import type { IsoDate } from '@counterfoil/calendar';
import { add, negate, subtract, type Quantity } from '@counterfoil/money';
import { invoices, recostSale, type CostChange, type Trade } from '@counterfoil/open-items';
import {
  addTo,
  bookCurrencyOf,
  firstOpenDay,
  Holdings,
  kindNameOf,
  Minor,
  nameOf,
  newDocument,
  nextNumber,
  postDifference,
  usualAccount,
  type Annotated,
  type Identified,
  type UnitOfWork,
} from '@counterfoil/records';
import type { CostedMovement } from './costing';
import { historiesFrom } from './item-history';
import { items } from './items';
import { movementOfGoods, movementSets } from './ledgers';
import { correctionsOf, netted, type Correction } from './moving-average';
import { stockDocuments, type StockDocument, type StockLine } from './stock-document';

/** `origin` is the movement that its own takes back, or itself. It says where the difference is posted. */
type Traced = Correction & { origin: CostedMovement };

/** Values each item again from its date. Returns the revaluation, if anything was to correct. */
export function recost(
  work: UnitOfWork,
  dates: Map<string, IsoDate>,
  { cause, ...given }: Annotated & { cause?: Identified },
): StockDocument | undefined {
  const minor = new Minor(bookCurrencyOf(work));
  const corrections = [...historiesFrom(work, dates).values()].flatMap(({ opening, movements }) => {
    const byRef = new Map(movements.map((movement) => [movement.ref, movement]));
    const originOf = (movement: CostedMovement): CostedMovement => {
      const undone = movement.costing.rule === 'undo' ? byRef.get(movement.costing.of ?? '') : undefined;
      return undone === undefined ? movement : originOf(undone);
    };
    return netted(correctionsOf(opening, movements, minor), firstOpenDay(work.catalog)).map(
      (correction): Traced => ({ ...correction, origin: originOf(correction.of) }),
    );
  });
  const days = [...groupedBy(corrections, ({ date }) => date)].sort(([a], [b]) => (a < b ? -1 : 1));
  const [first] = days[0] ?? [];
  if (first === undefined) return undefined;
  const sales = groupedBy(corrections.filter(isOfSale), ({ origin }) => origin.document);
  work.needRecords(invoices, sales.keys());
  work.needRecords(items, dates.keys());
  const document: StockDocument = {
    ...newDocument(work, stockDocuments, 'posted', cause ? first : work.openDate(first), given),
    type: 'revaluation',
    cause: cause?.id,
    bookCurrency: minor.currency,
    lines: [],
    held: [],
    entries: [],
    movements: [],
  };
  document.number = nextNumber(work, stockDocuments, document, 'stock-revaluation');
  const description = `Corrected cost of stock${cause ? `, after ${nameOf(cause)}` : ''}`;
  for (const [date, own] of days) {
    moveValues(work, document, date, own, minor);
    document.entries.push(
      ...postDifference(work, document, targetsAfter(work, document, own), { date, description, document }),
    );
  }
  for (const [id, own] of sales) {
    const invoice = work.copyOf(invoices, id);
    recostSale(work, invoice, own.map(costChangeOf));
    for (const correction of own) restate(invoice, correction);
    work.save(invoices, invoice, 'recost');
  }
  work.save(stockDocuments, document, 'create');
  return document;
}

/** An invoice posts the cost of its goods itself, because it does so only as far as it is earned. */
const isOfSale = ({ rule, origin }: Traced): boolean =>
  rule === 'correction' && kindNameOf(origin.document) === 'invoice';

const costChangeOf = ({ date, origin, value }: Traced): CostChange => ({
  date,
  line: origin.line,
  cost: negate(value),
});

/** Brings the cost that an invoice's line or a return of it shows up to date. */
function restate({ lines, settlements }: Trade, { of, origin, value }: Traced): void {
  const stock = of === origin ? lines[of.line]?.stock : undefined;
  if (stock) stock.cost = subtract(stock.cost ?? '0', value);
  const returned = settlements.find(({ by, credit }) => by === of.document && credit)?.credit?.lines[of.line];
  if (returned) returned.cost = add(returned.cost ?? '0', value);
}

/** The document gets one line for each item and day. */
function moveValues(
  work: UnitOfWork,
  document: StockDocument,
  date: IsoDate,
  corrections: Traced[],
  minor: Minor,
): void {
  const totals = new Map<string, Quantity>();
  for (const { of, value } of corrections) addTo(totals, of.item, value);
  const lineOf = new Map<string, number>();
  for (const [item, value] of totals) {
    const line: StockLine = {
      item,
      description: work.get(items, item)?.name,
      date,
      value: minor.shown(value),
    };
    lineOf.set(item, document.lines.push(line) - 1);
  }
  const movements = corrections.map(({ rule, of, value }) =>
    movementOfGoods({ ...of, line: lineOf.get(of.item) ?? 0 }, '0', minor.shown(value), { rule, of: of.ref }),
  );
  const id = work.newId(movementSets);
  work.save(
    movementSets,
    { id, date, document: document.id, documentNumber: document.number, movements },
    'create',
  );
  document.movements.push(id);
}

function targetsAfter(
  work: UnitOfWork,
  { held }: StockDocument,
  corrections: Traced[],
): StockDocument['held'] {
  const targets = new Holdings();
  for (const holding of held) targets.debit(holding);
  for (const { rule, origin, value } of corrections.filter((own) => !isOfSale(own))) {
    const { cogsAccount, inventoryAccount } = work.get(items, origin.item) ?? {};
    const against = (rule === 'correction' ? origin.costing.account : undefined) ?? cogsAccount;
    targets.move(
      origin.costing.unit,
      inventoryAccount ?? usualAccount(work.catalog, 'inventory'),
      against ?? usualAccount(work.catalog, 'cost-of-goods-sold'),
      value,
    );
  }
  return targets.list();
}

function groupedBy(corrections: Traced[], keyOf: (correction: Traced) => string): Map<string, Traced[]> {
  const groups = new Map<string, Traced[]>();
  for (const correction of corrections) {
    const group = groups.get(keyOf(correction)) ?? [];
    group.push(correction);
    groups.set(keyOf(correction), group);
  }
  return groups;
}
