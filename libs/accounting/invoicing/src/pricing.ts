/** From quantities, prices, discounts and tax codes to each line's net and tax. */
import type { IsoDate } from '@counterfoil/calendar';
import { refuse, roleOf, roleSpecs } from '@counterfoil/ledger';
import { add, allocate, isNegative, isZero, proportion, subtract, type Quantity } from '@counterfoil/money';
import type { LineInput, LineTax, Priced, TradeLine } from '@counterfoil/open-items';
import {
  activeMaster,
  checkUnit,
  documentLinesMax,
  exceeds,
  isPositive,
  Minor,
  namedAccount,
  sum,
  usualAccount,
  type Side,
  type UnitOfWork,
} from '@counterfoil/records';
import { isStocked, itemOn, items } from '@counterfoil/stock';
import { percentOn, taxCodes, type TaxCode } from '@counterfoil/tax';

type Terms = Pick<Priced, 'pricesIncludeTax' | 'discount' | 'discountPercent'> & {
  side: Side;
  currency: string;
};

/** Fills in a line's defaults from its item and the chart. `price` sets its amounts later. */
export function completeLine(
  work: UnitOfWork,
  side: Side,
  input: LineInput,
  index: number,
  usual?: string,
): TradeLine {
  const { catalog } = work;
  const place = `lines[${index}]`;
  const { quantity = '1', unit, warehouse, orderLine, discount, discountPercent, taxCodes: codes } = input;
  const item =
    input.item === undefined
      ? undefined
      : itemOn(work, side === 'sale' ? 'invoice' : 'bill', input.item, quantity, place);
  checkUnit(catalog, unit, `${place}.unit`);
  const stock =
    item && isStocked(item)
      ? { inventoryAccount: item.inventoryAccount ?? '', cogsAccount: item.cogsAccount ?? '' }
      : undefined;
  if (stock && !isPositive(quantity))
    refuse(
      'invalid_quantity',
      'a stocked line needs a quantity above zero; a credit note takes goods back',
      `${place}.quantity`,
    );
  const own =
    usual ?? (side === 'sale' ? item?.incomeAccount : (stock?.inventoryAccount ?? item?.expenseAccount));
  const account =
    input.account === undefined
      ? (own ?? usualAccount(catalog, side === 'sale' ? 'operating-income' : 'operating-expense'))
      : namedAccount(catalog, input.account, `${place}.account`);
  if (stock && side === 'purchase' && account !== stock.inventoryAccount)
    refuse(
      'wrong_role',
      `a stocked item is bought into its own account, ${stock.inventoryAccount}`,
      `${place}.account`,
    );
  const role = roleOf(account, catalog);
  const activity = role && roleSpecs[role].activity;
  return {
    item: item?.id,
    description: input.description ?? item?.name ?? '',
    quantity,
    price: input.price ?? (side === 'sale' || !stock ? item?.price : undefined),
    discount,
    discountPercent,
    taxCodes: codes,
    account,
    unit,
    warehouse,
    orderLine,
    stock,
    activity: activity === 'operating' ? undefined : activity,
    net: '0',
    taxes: [],
  };
}

export function completeLines(
  work: UnitOfWork,
  side: Side,
  inputs: LineInput[],
  taxCode: string | undefined,
  usual?: string,
): TradeLine[] {
  if (inputs.length > documentLinesMax)
    refuse('invalid_request', `a document has at most ${documentLinesMax}`, 'lines');
  work.needRecords(
    items,
    inputs.map(({ item }) => item),
  );
  return inputs.map((input, index) => {
    const line = completeLine(work, side, input, index, usual);
    line.taxCodes ??= taxCode === undefined ? undefined : [taxCode];
    return line;
  });
}

/** Sets the amounts of the lines and the totals, by the tax rates of the date. */
export function price(work: UnitOfWork, document: Priced & Terms, date: IsoDate): void {
  const { lines, side } = document;
  const minor = new Minor(document.currency);
  const amounts = lines.map((line, index) => {
    const place = `lines[${index}].`;
    const amount = minor.times(
      line.quantity,
      line.price ?? refuse('invalid_request', 'it is required', `${place}price`),
    );
    return subtract(amount, discountOn(amount, line, minor, place));
  });
  const discounts = allocate(discountOn(minor.sum(amounts), document, minor, ''), amounts, minor.places);
  work.needRecords(
    taxCodes,
    lines.flatMap((line) => line.taxCodes ?? []),
  );
  for (const [index, line] of lines.entries()) {
    const field = `lines[${index}].taxCodes`;
    line.net = subtract(amounts[index] ?? '0', discounts[index] ?? '0');
    if (line.stock && isNegative(line.net))
      refuse('invalid_amount', 'a stocked line cannot be negative', `lines[${index}].price`);
    line.taxes = [...new Set(line.taxCodes)].map((name) => {
      const code = activeMaster(work, taxCodes, name, field);
      const isBuyers = code.treatment === 'reverse-charge' && side === 'sale';
      return lineTax(work, side, code, isBuyers ? '0' : percentOn(code, date, field));
    });
  }
  if (document.pricesIncludeTax) takeOutTax(lines, minor);
  addTax(lines, minor, (tax) => !document.pricesIncludeTax || tax.reverseAccount !== undefined);
  total(work, document);
}

export function lineTax(
  { catalog }: UnitOfWork,
  side: Side,
  code: Omit<TaxCode, 'name'>,
  percent: Quantity | undefined,
): LineTax {
  const output = (): string => code.outputAccount ?? usualAccount(catalog, 'output-tax');
  const isReversed = code.treatment === 'reverse-charge' && side === 'purchase';
  const isPending = code.point === 'payment' && !isReversed;
  return {
    code: code.id,
    percent,
    amount: '0',
    account: side === 'sale' ? output() : (code.inputAccount ?? usualAccount(catalog, 'input-tax')),
    pendingAccount: isPending
      ? usualAccount(catalog, side === 'sale' ? 'pending-output-tax' : 'pending-input-tax')
      : undefined,
    reverseAccount: isReversed ? output() : undefined,
  };
}

/** Tax is rounded once for each code, and then shared out. */
export function addTax(lines: TradeLine[], minor: Minor, isWanted: (tax: LineTax) => boolean): void {
  for (const group of taxGroups(lines, isWanted).values()) {
    const nets = group.map(({ line }) => line.net);
    const amount = minor.share(minor.sum(nets), group[0]?.tax.percent ?? '0', '100');
    for (const [index, share] of allocate(amount, nets, minor.places).entries())
      Object.assign(group[index]?.tax ?? {}, { amount: share });
  }
}

export function taxGroups(
  lines: TradeLine[],
  isWanted: (tax: LineTax) => boolean,
): Map<string, { line: TradeLine; tax: LineTax }[]> {
  const groups = new Map<string, { line: TradeLine; tax: LineTax }[]>();
  for (const line of lines)
    for (const tax of line.taxes.filter(isWanted)) {
      const group = groups.get(tax.code) ?? [];
      group.push({ line, tax });
      groups.set(tax.code, group);
    }
  return groups;
}

/** Splits off the unrecoverable tax, and adds up the totals. */
export function total(work: UnitOfWork, document: Priced & Terms): void {
  const minor = new Minor(document.currency);
  for (const [code, group] of document.side === 'purchase' ? taxGroups(document.lines, () => true) : []) {
    const recoverable = work.get(taxCodes, code)?.recoverable ?? '1';
    if (!exceeds('1', recoverable)) continue;
    const amounts = group.map(({ tax }) => tax.amount);
    const lost = allocate(minor.times(minor.sum(amounts), subtract('1', recoverable)), amounts, minor.places);
    for (const [index, { tax }] of group.entries()) tax.unrecoverable = lost[index];
  }
  Object.assign(document, totalsOf(document.lines, minor));
}

export function totalsOf(lines: TradeLine[], minor: Minor): Pick<Priced, 'net' | 'tax' | 'gross'> {
  const net = minor.sum(lines.map((line) => line.net));
  const tax = minor.sum(
    lines.flatMap(({ taxes }) =>
      taxes.map(({ amount, reverseAccount }) => (reverseAccount ? undefined : amount)),
    ),
  );
  return { net, tax, gross: add(net, tax) };
}

function takeOutTax(lines: TradeLine[], minor: Minor): void {
  const charged = (line: TradeLine): LineTax[] =>
    line.taxes.filter(({ reverseAccount }) => reverseAccount === undefined);
  const groups = new Map<string, TradeLine[]>();
  for (const line of lines) {
    const key = charged(line)
      .map(({ code }) => code)
      .sort()
      .join('\t');
    groups.set(key, [...(groups.get(key) ?? []), line]);
  }
  for (const group of groups.values()) {
    const grosses = group.map(({ net }) => net);
    const divisor = sum(
      group
        .slice(0, 1)
        .flatMap(charged)
        .map(({ percent }) => percent),
      '100',
    );
    const groupTax = subtract(
      minor.sum(grosses),
      proportion(minor.sum(grosses), '100', divisor, minor.places),
    );
    const shares = allocate(groupTax, grosses, minor.places);
    for (const [index, line] of group.entries()) {
      const [own, taxes] = [shares[index] ?? '0', charged(line)];
      line.net = subtract(line.net, own);
      const parts = allocate(
        own,
        taxes.map(({ percent = '0' }) => percent),
        minor.places,
      );
      for (const [at, tax] of taxes.entries()) tax.amount = parts[at] ?? '0';
    }
  }
}

function discountOn(
  amount: Quantity,
  { discount, discountPercent }: Pick<LineInput, 'discount' | 'discountPercent'>,
  minor: Minor,
  place: string,
): Quantity {
  if (discount !== undefined && discountPercent !== undefined)
    refuse('invalid_request', 'give discount or discountPercent, not both', `${place}discount`);
  const field = place + (discount === undefined ? 'discountPercent' : 'discount');
  const off =
    discount === undefined
      ? minor.share(amount, discountPercent ?? '0', '100')
      : minor.given(discount, field);
  if (!isZero(off) && (isNegative(off) || exceeds(off, amount)))
    refuse('invalid_amount', `a discount is from nothing to all of ${amount}`, field);
  return off;
}
