/** The demo company is a bicycle workshop. It serves fleets on account, and buys some of its stock abroad. */
import { defaultChart } from '@counterfoil/company';
import { usualStyle } from '@counterfoil/money';
import { customers, vendors } from '@counterfoil/parties';
import { bankAccounts } from '@counterfoil/payments';
import { saveMaster, type MasterInput } from '@counterfoil/records';
import { items, unitsOfMeasure, type Item } from '@counterfoil/stock';
import { taxCodes } from '@counterfoil/tax';
import type { Plan } from './plan';
import { inRiverside, seller } from './seller';

export const [shop, fleet] = ['SHP', 'FLT'];
export const [bank, investments] = ['Assets:Bank', 'Assets:Investments'];
export const salesTax = { code: 'SALES', percent: '7' };

const customerNames = {
  couriers: 'Swiftwheel Couriers',
  hotel: 'Harbour View Hotel',
  campus: 'Eastgate College',
  tours: 'Old Town Bike Tours',
  grocer: 'Green Crate Grocers',
  parks: 'Riverside Parks Trust',
};
export const customerIds = Object.keys(customerNames) as [string, ...string[]];

const vendorNames = {
  parts: 'Northline Cycle Parts',
  frames: 'Veloform Rahmenbau',
  landlord: 'Mill Lane Properties',
  power: 'City Power and Water',
  printer: 'Inkwell Print Shop',
  insurer: 'Keystone Mutual',
};

const itemList: Record<string, MasterInput<Item>> = {
  bike: { name: 'City bicycle', kind: 'product', price: '690.00', sku: 'BIKE-CITY', wholeUnits: true },
  tyre: { name: 'Puncture-proof tyre', kind: 'product', price: '42.00', sku: 'TYRE-700', wholeUnits: true },
  helmet: { name: 'Helmet', kind: 'product', price: '59.00', sku: 'HELM-M', wholeUnits: true },
  spokes: { name: 'Spokes and cables', kind: 'inventory' },
  repair: {
    name: 'Workshop time',
    kind: 'service',
    price: '75.00',
    unitOfMeasure: 'h',
    incomeAccount: 'Income:Repairs',
  },
  service: {
    name: 'Fleet service, per bicycle',
    kind: 'service',
    price: '48.00',
    incomeAccount: 'Income:Fleet Contracts',
  },
  flyers: { name: 'Flyers and posters', kind: 'expense', expenseAccount: 'Expenses:Marketing' },
  cover: { name: 'Insurance', kind: 'expense', expenseAccount: 'Expenses:Insurance' },
  tools: {
    name: 'Workstands and tools',
    kind: 'expense',
    costType: 'equipment',
    expenseAccount: 'Assets:Equipment',
  },
};

export function setUp(plan: Plan, name: string | undefined): void {
  const { start, currency, capital } = plan.inputs;
  const chart = defaultChart();
  chart.accounts?.push(
    { account: investments, role: 'marketable-securities', code: '1110' },
    { account: 'Income:Repairs', role: 'operating-income', code: '4100' },
    { account: 'Income:Fleet Contracts', role: 'operating-income', code: '4110' },
  );
  const contact = '14 Mill Lane, Riverside';
  plan.command(start, {
    type: 'OpenBook',
    settings: {
      name: name ?? 'Spoke & Sprocket Cycle Works',
      currency,
      contact,
      ...seller,
      method: 'accrual',
      numberDigits: 4,
    },
  });
  plan.command(start, { type: 'LoadChart', id: 'standard', chart });
  plan.command(start, { type: 'DeclareUnit', prefix: shop, unit: { name: 'Shop' } });
  plan.command(start, { type: 'DeclareUnit', prefix: fleet, unit: { name: 'Fleet service' } });
  plan.job(start, (work) => {
    for (const commodity of [currency, plan.foreignCurrency])
      work.record({
        type: 'CommodityDeclared',
        data: {
          commodity,
          attributes: { style: { ...usualStyle(commodity, 2), groupMark: ',' } },
        },
      });
    saveMaster(work, taxCodes, salesTax.code, { name: 'Sales tax', rates: [{ percent: salesTax.percent }] });
    saveMaster(work, taxCodes, 'EXEMPT', { name: 'Exempt', treatment: 'exempt' });
    saveMaster(work, unitsOfMeasure, 'each', { name: 'Each' });
    saveMaster(work, unitsOfMeasure, 'h', { name: 'Hour' });
    saveMaster(work, bankAccounts, 'checking', {
      name: 'Business checking',
      institution: 'Riverside Savings',
      accountNumber: '0042117305',
    });
    saveMaster(work, bankAccounts, 'card', {
      name: 'Business card',
      type: 'credit-card',
      institution: 'Riverside Savings',
    });
    for (const [index, [id, own]] of Object.entries(customerNames).entries()) {
      const taxCode = id === 'campus' || id === 'parks' ? 'EXEMPT' : salesTax.code;
      saveMaster(work, customers, id, {
        name: own,
        taxCode,
        email: `accounts@${id}.example`,
        address: `${11 + 7 * index} Quay Street\nRiverside`,
        postalAddress: inRiverside(`${11 + 7 * index} Quay Street`),
      });
    }
    for (const [id, own] of Object.entries(vendorNames))
      saveMaster(work, vendors, id, { name: own, email: `billing@${id}.example` });
    for (const [id, item] of Object.entries(itemList))
      saveMaster(work, items, id, { unitOfMeasure: 'each', ...item });
  });
  plan.entry(start, 'Owners pay in capital', [
    { account: bank, amount: plan.money(capital) },
    { account: 'Equity:Capital' },
  ]);
}
