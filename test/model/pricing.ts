/** A document's lines as parts: amounts that add up to what is owed, each with the account that it ends in. */
import { allocate, need, number, one, round, share, times, total } from './arithmetic';
import { taxCodes } from './company';

export const rateOf = (code, date) =>
  number(taxCodes[code].rates.findLast(({ from = '' }) => from <= date).percent) / 100n;

/** `lapses` marks tax that a write-off takes back. */
export function taxParts(code, amount, isSale, costAccount) {
  const { treatment, point, recoverable = '1' } = taxCodes[code];
  if (treatment === 'withholding')
    return [
      { account: `Tax Withheld ${isSale ? 'by Customers' : 'from Vendors'}`, amount: -amount, lapses: true },
    ];
  if (treatment === 'reverse-charge')
    return [
      { account: 'Input Tax', amount, lapses: true },
      { account: 'Output Tax', amount: -amount, lapses: true },
    ];
  const account = isSale ? 'Output Tax' : 'Input Tax';
  if (point === 'payment') return [{ account, amount, waitsIn: `${account} Not Yet Due`, lapses: true }];
  if (isSale || recoverable === '1') return [{ account, amount }];
  const recovered = times(amount, number(recoverable));
  return [
    { account, amount: recovered, isShare: true },
    { account: costAccount, amount: amount - recovered, isShare: true },
  ];
}

/** Under the cash method all tax is. */
export const dueOnPayment = (part) => ({ ...part, waitsIn: pendingAccounts[part.account] });

const pendingAccounts = {
  'Input Tax': 'Input Tax Not Yet Due',
  'Tax Withheld by Customers': 'Input Tax Not Yet Due',
  'Output Tax': 'Output Tax Not Yet Due',
  'Tax Withheld from Vendors': 'Output Tax Not Yet Due',
};

export const codesOf = ({ taxCodes = [] }) => taxCodes.join();

export const partsOf = ({ account, net, taxes }, isSale) => [
  { account, amount: net, isNet: true },
  ...[...taxes].flatMap(([code, amount]) => taxParts(code, amount, isSale, account)),
];

function accountOf({ account, item, addsToCostOf }, isSale) {
  if (account !== undefined) return account === 'Assets:Inventory' ? 'Goods' : account;
  return isSale ? 'Sales' : item || addsToCostOf ? 'Goods' : 'General';
}

export function pricedLines({ lines, date, discount, pricesIncludeTax }, isSale, currency) {
  const priced = lines.map((line) => ({
    ...line,
    quantity: BigInt(line.quantity ?? 1),
    account: accountOf(line, isSale),
    net: round(BigInt(line.quantity ?? 1) * number(line.price), currency) - number(line.discount),
    taxes: new Map(),
  }));
  const nets = priced.map(({ net }) => net);
  need(total(nets) > 2n * number(discount), 'a total above zero');
  need(
    priced.every(({ net, taxCodes }) => net > 0n || (net < 0n && !taxCodes && !discount)),
    'plain deductions',
  );
  if (discount)
    for (const [index, part] of allocate(number(discount), nets, currency).entries())
      priced[index].net -= part;
  if (pricesIncludeTax) {
    const [line] = priced;
    need(priced.length === 1 && ['S', 'P'].includes(String(line.taxCodes)), 'one tax in one price');
    const net = round(share(line.net, one, one + rateOf(line.taxCodes[0], date)), currency);
    return [{ ...line, net, taxes: new Map([[line.taxCodes[0], line.net - net]]) }];
  }
  for (const [code, { compound }] of Object.entries(taxCodes)) {
    const taxed = priced.filter((line) => line.taxCodes?.includes(code));
    const bases = taxed.map(({ net, taxes }) => net + (compound ? total([...taxes.values()]) : 0n));
    const tax = round(times(total(bases), rateOf(code, date)), currency);
    if (taxed.length > 0)
      for (const [index, part] of allocate(tax, bases, currency).entries())
        taxed[index].taxes.set(code, part);
  }
  return priced;
}
