/** Estimates, orders, bills and invoices. The latest are left in the states that they would have reached. */
import { addDays, type IsoDate } from '@counterfoil/calendar';
import {
  billOrderLines,
  createCreditNote,
  createTrade,
  setProgress,
  settleTrade,
  voidTrade,
  writeOff,
} from '@counterfoil/invoicing';
import { isZero, type Quantity } from '@counterfoil/money';
import { invoices, type LineInput } from '@counterfoil/open-items';
import {
  endOrder,
  estimates,
  markOrder,
  moveEstimate,
  moveOrderGoods,
  saveEstimate,
  saveOrderDraft,
} from '@counterfoil/orders';
import { payTrade } from '@counterfoil/payments';
import { exceeds, review, type UnitOfWork } from '@counterfoil/records';
import { acceptCount, createStockDocument, onHandIndex } from '@counterfoil/stock';
import type { Plan } from './plan';
import { customerIds, fleet, shop } from './set-up';

type Story = (plan: Plan, date: IsoDate, index: number) => void;

/** Told in this order, over and over. */
const stories: Story[] = [
  restock,
  sale,
  sale,
  contract,
  sale,
  importBicycles,
  sale,
  overhead,
  sale,
  sale,
  sale,
  stocktake,
];
/** What is begun this close to the end is not yet approved. */
const reviewDays = 7;

export function planTrade(plan: Plan): void {
  const { start, days, documents } = plan.inputs;
  for (let index = 0; index < documents; index++)
    stories[index % stories.length]?.(plan, addDays(start, Math.floor((index * days) / documents)), index);
}

/** Runs a step on what the story's first step made, unless the book ends before it. */
function steps(
  plan: Plan,
  date: IsoDate,
  begin: (work: UnitOfWork) => { id: string },
): (days: number, step: (work: UnitOfWork, id: string, date: IsoDate) => unknown) => void {
  let id = '';
  plan.job(date, (work) => ({ id } = begin(work)));
  return (days, step) => plan.job(addDays(date, days), (work) => step(work, id, addDays(date, days)));
}

const onHand = (work: UnitOfWork, item: string): Quantity =>
  work.index<Quantity>(onHandIndex(item)).get('quantity') ?? '0';

function sale(plan: Plan, date: IsoDate, index: number): void {
  const party = plan.pick(customerIds);
  const work = { item: plan.pick(['repair', 'service']), quantity: String(plan.between(5, 14)), unit: fleet };
  const item = plan.pick(['bike', 'tyre', 'helmet']);
  const goods = {
    item,
    quantity: String(item === 'bike' ? plan.between(1, 3) : plan.between(4, 12)),
    unit: fleet,
  };
  const linesFor = (book: UnitOfWork): LineInput[] =>
    exceeds(goods.quantity, onHand(book, item)) ? [work] : [work, goods];
  const approve = addDays(date, reviewDays) <= plan.last;
  const after = steps(plan, date, (book) =>
    createTrade(book, 'sale', { party, date, terms: 'net-30', lines: linesFor(book), approve }),
  );
  const [fate, wait] = [plan.between(1, 20), plan.between(12, 48)];
  const pay = (days: number, amount?: Quantity): void =>
    after(days, (book, id, day) => payTrade(book, 'sale', id, { date: day, amount }));
  if (!approve) {
    if (index % 2 === 0) after(0, (book, id) => review(book, invoices, id, 'submit', { date }));
  } else if (fate === 1)
    after(2, (book, id, day) =>
      voidTrade(book, 'sale', id, { date: day, reason: 'Sent to the wrong customer' }),
    );
  else if (fate <= 3) {
    pay(wait, '150.00');
    pay(wait + 110);
  } else if (fate === 4)
    after(170, (book, id, day) =>
      writeOff(book, 'sale', id, { date: day, reason: 'No answer to three reminders' }),
    );
  else {
    if (fate <= 6)
      after(5, (book, document, day) =>
        createCreditNote(book, {
          document,
          date: day,
          credits: [{ line: 0, quantity: '1' }],
          approve: true,
        }),
      );
    pay(wait);
  }
}

function restock(plan: Plan, date: IsoDate, index: number): void {
  const lines = [
    { item: 'tyre', quantity: '24', unitCost: plan.cents(19, 23) },
    { item: 'helmet', quantity: '20', unitCost: plan.cents(26, 31) },
    { item: 'spokes', quantity: '10', unitCost: plan.cents(14, 18) },
  ];
  const after = steps(plan, date, (work) =>
    saveOrderDraft(work, undefined, {
      party: 'parts',
      title: 'Workshop stock',
      date,
      lines,
      approve: true,
    }),
  );
  let bill = '';
  after(1, (work, id) => markOrder(work, id, { status: 'ordered' }));
  after(3, (work, id) => markOrder(work, id, { status: 'in-transit' }));
  after(6, (work, id, day) => moveOrderGoods(work, id, 'receive', { date: day }));
  after(
    12,
    (work, id, day) =>
      ({ id: bill } = billOrderLines(work, id, {
        date: day,
        reference: `NL-${5_200 + index}`,
        terms: 'net-30',
        approve: true,
      })),
  );
  after(41, (work, id, day) => {
    payTrade(work, 'purchase', bill, { date: day });
    endOrder(work, id, 'fulfil', { date: day });
  });
}

function importBicycles(plan: Plan, date: IsoDate, index: number): void {
  const lines = [{ item: 'bike', quantity: '4', price: plan.cents(340, 370) }];
  const bill = {
    party: 'frames',
    date,
    reference: `RE-${880 + index}`,
    currency: plan.foreignCurrency,
    terms: 'net-60',
    lines,
    approve: true,
  };
  steps(plan, date, (work) => createTrade(work, 'purchase', bill))(plan.between(45, 66), (work, id, day) =>
    payTrade(work, 'purchase', id, { date: day }),
  );
}

function overhead(plan: Plan, date: IsoDate, index: number): void {
  const [party, item] = plan.pick([
    ['printer', 'flyers'],
    ['insurer', 'cover'],
  ] as const);
  const bill = {
    party,
    date,
    reference: `${20_400 + index}`,
    terms: 'net-30',
    lines: [{ item, price: plan.cents(240, 620), unit: shop }],
    approve: true,
  };
  steps(plan, date, (work) => createTrade(work, 'purchase', bill))(plan.between(20, 40), (work, id, day) =>
    payTrade(work, 'purchase', id, { date: day }),
  );
}

function contract(plan: Plan, date: IsoDate): void {
  const lines = [{ item: 'service', quantity: String(plan.between(25, 45)), unitCost: '26.00', unit: fleet }];
  const estimate = { party: plan.pick(customerIds), title: 'Seasonal overhaul of the fleet', date, lines };
  const after = steps(plan, date, (work) => saveEstimate(work, undefined, estimate));
  let invoice = '';
  after(2, (work, id, day) => review(work, estimates, id, 'submit', { date: day }));
  if (plan.between(1, 6) === 1)
    return after(9, (work, id, day) => review(work, estimates, id, 'cancel', { date: day }));
  after(9, (work, id, day) => moveEstimate(work, id, 'approve', { date: day }));
  after(
    12,
    (work, id, day) =>
      ({ id: invoice } = createTrade(work, 'sale', {
        contract: id,
        date: day,
        terms: 'net-60',
        progress: '0.25',
        lines,
        approve: true,
      })),
  );
  after(20, (work, _, day) => payTrade(work, 'sale', invoice, { date: day, amount: '600.00' }));
  after(45, (work, _, day) => setProgress(work, 'sale', invoice, { date: day, progress: '1' }));
  after(68, (work, id, day) => {
    settleTrade(work, 'sale', invoice, { date: day });
    moveEstimate(work, id, 'complete', { date: day });
  });
}

function stocktake(plan: Plan, date: IsoDate): void {
  const quantity = String(plan.between(1, 4));
  plan.job(date, (work) => {
    if (isZero(onHand(work, 'spokes'))) return;
    const lines = [{ item: 'spokes', quantity }];
    acceptCount(
      work,
      createStockDocument(work, {
        type: 'count',
        date,
        lines,
        unit: shop,
        notes: 'Used up in repairs',
      }).id,
    );
  });
}
