/** What happens every month, whatever the trade. */
import { addDays, addMonths, laterOf, startOf, type IsoDate } from '@counterfoil/calendar';
import { createTrade } from '@counterfoil/invoicing';
import type { PostingDraft } from '@counterfoil/ledger';
import { add, negate, shiftPoint } from '@counterfoil/money';
import { payTrade, recordReceipt } from '@counterfoil/payments';
import { isPositive, Minor } from '@counterfoil/records';
import type { Plan } from './plan';
import { bank, investments, salesTax, shop } from './set-up';

const budget = {
  'Expenses:Rent': '1850.00',
  'Expenses:Utilities': '250.00',
  'Expenses:Salaries': '7400.00',
  'Expenses:Supplies': '300.00',
};
const outputTax = 'Liabilities:Output Tax';

export function planRoutine(plan: Plan): void {
  const { start } = plan.inputs;
  const first = startOf(start, { unit: 'month' });
  const period = `monthly from ${first}`;
  const postings = Object.entries(budget).map(([account, quantity]): PostingDraft => ({
    account,
    amount: plan.money(quantity),
  }));
  plan.command(start, {
    type: 'SetBudget',
    period,
    schedule: { interval: { unit: 'month', count: 1 }, begin: first },
    postings,
  });
  const lines = [{ item: 'tools', price: '8640.00' }];
  plan.job(start, (work) => {
    const { id } = createTrade(work, 'purchase', {
      date: start,
      party: 'parts',
      reference: 'TOOLS-1',
      lines,
      approve: true,
    });
    payTrade(work, 'purchase', id, { date: start });
  });
  for (let month = 0; addMonths(first, month) <= plan.last; month++)
    planMonth(plan, addMonths(first, month), month);
}

function planMonth(plan: Plan, first: IsoDate, month: number): void {
  const { start, currency } = plan.inputs;
  const day = (number: number): IsoDate => laterOf(addDays(first, number - 1), start);
  const fund = plan.money(plan.cents(98 + month, 101 + month));
  const rate = plan.money(shiftPoint(String(plan.between(104, 116)), -2));
  plan.command(day(1), {
    type: 'RecordPrice',
    price: { date: day(1), commodity: plan.foreignCurrency, price: rate },
  });
  plan.command(day(1), { type: 'RecordPrice', price: { date: day(1), commodity: 'FUND', price: fund } });
  const expense = (
    date: IsoDate,
    party: string,
    description: string,
    otherAccount: string,
    amount: string,
    bankAccount = 'checking',
  ): void =>
    plan.job(date, (work) =>
      recordReceipt(work, { type: 'expense', date, party, description, otherAccount, amount, bankAccount }),
    );
  expense(day(1), 'landlord', 'Workshop rent', 'Expenses:Rent', budget['Expenses:Rent']);
  expense(day(9), 'power', 'Power and water', 'Expenses:Utilities', plan.cents(160, 310));
  const supplies = plan.cents(180, 380);
  expense(day(12), 'parts', 'Oil, rags and cleaner', 'Expenses:Supplies', supplies, 'card');
  const otherAccount = 'Liabilities:Credit Cards and Overdrafts';
  plan.job(day(28), (work) =>
    recordReceipt(work, {
      type: 'transfer',
      date: day(28),
      description: 'Card payment',
      otherAccount,
      amount: supplies,
    }),
  );
  for (const week of [6, 13, 20, 27]) {
    const repairs = plan.cents(1_000, 1_900);
    const tax = new Minor(currency).share(repairs, salesTax.percent, '100');
    plan.entry(
      day(week),
      'Till takings',
      [
        { account: bank, amount: plan.money(add(repairs, tax)) },
        { account: 'Income:Repairs', amount: plan.money(negate(repairs)), taxCode: salesTax.code },
        { account: outputTax, amount: plan.money(negate(tax)), taxCode: salesTax.code },
      ],
      shop,
    );
  }
  plan.entry(day(25), 'Wages', [
    { account: 'Expenses:Salaries', amount: plan.money(budget['Expenses:Salaries']) },
    { account: bank },
  ]);
  plan.entry(day(28), 'Depreciation', [
    { account: 'Expenses:Depreciation', amount: plan.money('144.00') },
    { account: 'Assets:Depreciation of Equipment' },
  ]);
  plan.job(day(15), (work) => {
    const owed = negate(work.timeline(outputTax).balance(currency, addDays(first, -1)).quantity);
    if (isPositive(owed))
      work.post({
        date: day(15),
        description: 'Sales tax return',
        status: 'cleared',
        postings: [{ account: outputTax, amount: plan.money(owed) }, { account: bank }],
      });
  });
  if (month % 3 === 2)
    plan.entry(day(2), 'Savings into the index fund', [
      { account: investments, amount: { quantity: '20', commodity: 'FUND' }, price: fund },
      { account: bank },
    ]);
}
