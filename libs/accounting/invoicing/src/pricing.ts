/** From quantities, prices, discounts and tax codes to each line's net and tax. */
import type { IsoDate } from '@counterfoil/calendar';
import { refuse, roleOf, roleSpecs } from '@counterfoil/ledger';
import {
  add,
  allocate,
  isNegative,
  isZero,
  negate,
  proportion,
  subtract,
  withPlaces,
  type Quantity,
} from '@counterfoil/money';
import {
  isCharged,
  type LineInput,
  type Priced,
  type StatedAmount,
  type TradeLine,
} from '@counterfoil/open-items';
import {
  activeMaster,
  checkUnit,
  documentLinesMax,
  exceeds,
  isPositive,
  Minor,
  namedAccount,
  rateOn,
  usualAccount,
  type Side,
  type UnitOfWork,
} from '@counterfoil/records';
import { isStocked, itemOn, items } from '@counterfoil/stock';
import { assess, lineTaxes, splitUnrecoverable, takeStatedTaxes, taxCodes } from '@counterfoil/tax';
import { costTarget } from './added-costs';

type Terms = Pick<Priced, 'pricesIncludeTax' | 'discount' | 'discountPercent'> & {
  side: Side;
  currency: string;
  bookCurrency: string;
  rate?: Quantity;
};

const perUnitPlaces = 12;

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
  const { addsToCostOf, spreadBy } = input;
  if ((addsToCostOf ?? spreadBy) !== undefined && (side === 'sale' || stock))
    refuse(
      'invalid_request',
      "only a bill's line without a stocked item adds to the cost of goods",
      `${place}.addsToCostOf`,
    );
  const named =
    input.account === undefined ? undefined : namedAccount(catalog, input.account, `${place}.account`);
  const target = addsToCostOf === undefined ? undefined : costTarget(work, addsToCostOf, named, place);
  const account =
    target?.account ??
    named ??
    own ??
    usualAccount(catalog, side === 'sale' ? 'operating-income' : 'operating-expense');
  if (spreadBy !== undefined && target === undefined && roleOf(account, catalog) !== 'inventory')
    refuse('invalid_request', 'it needs addsToCostOf, or an inventory account', `${place}.spreadBy`);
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
    tax: input.tax,
    account,
    unit,
    warehouse,
    orderLine,
    addsToCostOf: target?.id,
    spreadBy,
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
  const inOwnCurrency = (amount: Quantity): Quantity =>
    document.currency === document.bookCurrency
      ? amount
      : withPlaces(proportion(amount, '1', rateOn(work, document, date, document.rate), perUnitPlaces), 0);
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
    const codes = [...new Set(line.taxCodes)].map((name) => activeMaster(work, taxCodes, name, field));
    line.taxes = lineTaxes(work.catalog, side, codes, date, field, inOwnCurrency);
  }
  const includesTax = document.pricesIncludeTax;
  assess(lines, minor, includesTax);
  takeStatedTaxes(lines, document.statedTaxes ?? [], {
    minor,
    includesTax,
    isForced: document.isTaxForced === true,
  });
  total(work, document);
}

/** Splits off the unrecoverable tax, and adds up the totals. */
export function total(work: UnitOfWork, document: Priced & Pick<Terms, 'side' | 'currency'>): void {
  const minor = new Minor(document.currency);
  if (document.side === 'purchase')
    splitUnrecoverable(document.lines, minor, (code) => work.get(taxCodes, code));
  Object.assign(document, totalsOf(document.lines, minor));
}

export function totalsOf(
  lines: TradeLine[],
  minor: Minor,
): Pick<Priced, 'net' | 'tax' | 'withheld' | 'gross'> {
  const supplied = lines.filter(({ purpose }) => purpose === undefined);
  const net = minor.sum(supplied.map((line) => line.net));
  const taxes = supplied.flatMap((line) => line.taxes);
  const tax = minor.sum(taxes.filter(isCharged).map(({ amount }) => amount));
  const kept = taxes.filter(({ isWithheld }) => isWithheld).map(({ amount }) => negate(amount));
  const withheld = kept.length === 0 ? undefined : minor.sum(kept);
  const extras = lines
    .filter(({ purpose }) => purpose !== undefined)
    .flatMap((line) => [line.net, ...line.taxes.map((own) => (own.reverseAccount ? undefined : own.amount))]);
  return { net, tax, withheld, gross: minor.sum([subtract(add(net, tax), withheld ?? '0'), ...extras]) };
}

export interface StatedTaxInput {
  /** All the tax, as the issuer states it. */
  tax?: Quantity;
  taxes?: Required<StatedAmount>[];
  force?: boolean;
}

/** Keeps what an issuer states, for each time that the document is priced. */
export function stateTax(document: Priced, { tax, taxes, force }: StatedTaxInput): void {
  if ((tax ?? taxes) !== undefined) {
    const stated = [...(taxes ?? []), ...(tax === undefined ? [] : [{ amount: tax }])];
    document.statedTaxes = stated.length > 0 ? stated : undefined;
  }
  const statesAny =
    document.statedTaxes !== undefined || document.lines.some((line) => line.tax !== undefined);
  if (force !== undefined || (tax ?? taxes) !== undefined || !statesAny)
    document.isTaxForced = (force && statesAny) || undefined;
}

function discountOn(
  amount: Quantity,
  { discount, discountPercent }: Pick<LineInput, 'discount' | 'discountPercent'>,
  minor: Minor,
  place: string,
): Quantity {
  if (discount === undefined && discountPercent === undefined) return minor.zero;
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
