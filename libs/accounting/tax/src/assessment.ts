/**
 * Works out the tax on lines. It is rounded once for each code and then shared over the lines, so that the
 * tax of a document does not depend on how it is split into lines.
 */
import type { IsoDate } from '@counterfoil/calendar';
import { refuse, type Catalog } from '@counterfoil/ledger';
import {
  add,
  allocate,
  isNegative,
  isZero,
  multiply,
  negate,
  shiftPoint,
  subtract,
  type Quantity,
} from '@counterfoil/money';
import { isCharged, taxesUnder, type LineTax } from '@counterfoil/open-items';
import { at, exceeds, sum, usualAccount, type Minor, type Side } from '@counterfoil/records';
import { taxAccountOf, taxRateOn, type TaxRule } from './tax-codes';

export interface TaxedLine {
  net: Quantity;
  taxes: LineTax[];
  /** What a tax by the unit counts. Under a negative price the units count as taken back. */
  quantity?: Quantity;
  price?: Quantity;
}

export interface TaxOnLine<Line = TaxedLine> {
  line: Line;
  tax: LineTax;
}

/** A code's tax on one line, with its accounts and as yet no amount. */
export function lineTax(
  { catalog }: { catalog: Catalog },
  side: Side,
  code: TaxRule,
  percent: Quantity | undefined,
): LineTax {
  const isReversed = code.treatment === 'reverse-charge' && side === 'purchase';
  const isWithheld = code.treatment === 'withholding';
  const pending = (isOwed: boolean): string | undefined =>
    code.point === 'payment'
      ? usualAccount(catalog, isOwed ? 'pending-output-tax' : 'pending-input-tax')
      : undefined;
  return {
    code: code.id,
    percent,
    amount: '0',
    account: taxAccountOf(code, side, catalog),
    pendingAccount: pending((side === 'sale') !== isWithheld),
    reverseAccount: isReversed ? taxAccountOf(code, 'sale', catalog) : undefined,
    pendingReverseAccount: isReversed ? pending(true) : undefined,
    isWithheld: isWithheld || undefined,
    isCompound: code.compound || undefined,
  };
}

/**
 * The taxes of a line at the rates of a date, compound ones last. `inOwnCurrency` converts a tax by the unit,
 * which is set in the book's currency.
 */
export function lineTaxes(
  catalog: Catalog,
  side: Side,
  codes: TaxRule[],
  date: IsoDate,
  field: string,
  inOwnCurrency: (amount: Quantity) => Quantity = (amount) => amount,
): LineTax[] {
  return codes
    .toSorted((a, b) => Number(a.compound === true) - Number(b.compound === true))
    .map((code) => {
      const isBuyers = code.treatment === 'reverse-charge' && side === 'sale';
      const { percent, perUnit } = isBuyers ? { percent: '0' } : taxRateOn(code, date, field);
      const tax = lineTax({ catalog }, side, code, percent);
      if (tax.isWithheld && catalog.settings?.strict && catalog.get('account', tax.account) === undefined)
        refuse(
          'unknown_account',
          `the chart has no account for withheld tax; add ${tax.account}, or give the code ${code.id} an ${side === 'sale' ? 'outputAccount' : 'inputAccount'}`,
          field,
        );
      return perUnit === undefined ? tax : { ...tax, percent: undefined, perUnit: inOwnCurrency(perUnit) };
    });
}

/** Sets the amount of every tax. If the lines' amounts include tax, they are lowered to their net. */
export function assess(lines: TaxedLine[], minor: Minor, includesTax = false): void {
  if (includesTax) takeOutTax(lines, minor);
  addTax(lines, minor, (tax) => !includesTax || !isCharged(tax));
}

export function addTax(lines: TaxedLine[], minor: Minor, isWanted: (tax: LineTax) => boolean): void {
  // A compound tax needs the amounts of the taxes under it, so they are worked out layer by layer.
  const layerOf = (tax: LineTax, { taxes }: TaxedLine): number =>
    taxes.filter(({ isCompound }) => isCompound).indexOf(tax) + 1;
  const top = lines.reduce((most, { taxes }) => Math.max(most, taxes.length), 0);
  for (let layer = 0; layer <= top; layer++)
    for (const group of taxGroups(
      lines,
      (tax, line) => isWanted(tax) && layerOf(tax, line) === layer,
    ).values()) {
      const { percent = '0', perUnit, isWithheld } = group[0]?.tax ?? {};
      const bases = group.map(({ line, tax }) => (perUnit === undefined ? baseOf(line, tax) : unitsOf(line)));
      const amount = minor.share(sum(bases), perUnit ?? percent, perUnit === undefined ? '100' : '1');
      const shares = isZero(sum(bases))
        ? cancelling(bases, perUnit ?? shiftPoint(percent, -2), minor)
        : allocate(amount, bases, minor.places);
      for (const [index, { tax }] of group.entries())
        tax.amount = isWithheld ? negate(at(shares, index)) : at(shares, index);
    }
}

/** Lines that cancel each other have no tax together, but each has its own, for when it alone is credited. */
function cancelling(bases: Quantity[], rate: Quantity, minor: Minor): Quantity[] {
  const ofSign = (isBelow: boolean): Quantity[] => {
    const own = bases.map((base) => (isNegative(base) === isBelow ? base : '0'));
    return allocate(minor.share(sum(own), rate, '1'), own, minor.places);
  };
  const below = ofSign(true);
  return ofSign(false).map((share, index) => add(share, at(below, index)));
}

/** What a tax is charged on: the net, and for a compound tax also the taxes under it. */
export const baseOf = ({ net, taxes }: TaxedLine, tax: LineTax): Quantity =>
  sum(
    taxesUnder(taxes, tax).map(({ amount }) => amount),
    net,
  );

const unitsOf = ({ quantity = '1', price = '0' }: TaxedLine): Quantity =>
  isNegative(price) ? negate(quantity) : quantity;

export function taxGroups<Line extends TaxedLine>(
  lines: Line[],
  isWanted: (tax: LineTax, line: Line) => boolean,
): Map<string, TaxOnLine<Line>[]> {
  const groups = new Map<string, TaxOnLine<Line>[]>();
  for (const line of lines)
    for (const tax of line.taxes) {
      if (!isWanted(tax, line)) continue;
      const group = groups.get(tax.code) ?? [];
      group.push({ line, tax });
      groups.set(tax.code, group);
    }
  return groups;
}

/** Splits off the tax on a purchase that is not got back. */
export function splitUnrecoverable(
  lines: TaxedLine[],
  minor: Minor,
  codeNamed: (code: string) => TaxRule | undefined,
): void {
  for (const [code, group] of taxGroups(lines, ({ isWithheld }) => !isWithheld)) {
    const recoverable = codeNamed(code)?.recoverable ?? '1';
    if (!exceeds('1', recoverable)) continue;
    const amounts = group.map(({ tax }) => tax.amount);
    const lost = allocate(minor.times(minor.sum(amounts), subtract('1', recoverable)), amounts, minor.places);
    for (const [index, { tax }] of group.entries()) tax.unrecoverable = lost[index];
  }
}

/** A percentage tax of a line is `onNet` times its net, and `onLevy` times its taxes by the unit. */
interface Factors {
  tax: LineTax;
  onNet: Quantity;
  onLevy: Quantity;
}

function factorsOf({ taxes }: TaxedLine): Factors[] {
  const factors: Factors[] = [];
  for (const tax of taxes.filter((own) => isCharged(own) && own.perUnit === undefined)) {
    const rate = shiftPoint(tax.percent ?? '0', -2);
    const compounded = (figure: 'onNet' | 'onLevy'): Quantity =>
      multiply(rate, add('1', sum(factors.map((own) => own[figure]))));
    factors.push(
      tax.isCompound
        ? { tax, onNet: compounded('onNet'), onLevy: compounded('onLevy') }
        : { tax, onNet: rate, onLevy: '0' },
    );
  }
  return factors;
}

/** Lines with the same codes are taken together: their net is rounded once, and their tax is the rest. */
function takeOutTax(lines: TaxedLine[], minor: Minor): void {
  const isLevy = (tax: LineTax): boolean => isCharged(tax) && tax.perUnit !== undefined;
  addTax(lines, minor, isLevy);
  const groups = new Map<string, { line: TaxedLine; levy: Quantity; factors: Factors[] }[]>();
  for (const line of lines) {
    const levy = sum(line.taxes.filter(isLevy).map(({ amount }) => amount));
    const factors = factorsOf(line);
    const key = factors
      .map(({ tax, onNet }) => `${tax.code} ${onNet}`)
      .sort()
      .join('\t');
    line.net = subtract(line.net, levy);
    const group = groups.get(key) ?? [];
    group.push({ line, levy, factors });
    groups.set(key, group);
  }
  for (const group of groups.values()) {
    const all = group[0]?.factors ?? [];
    const [onNet, onLevy] = [sum(all.map((own) => own.onNet)), sum(all.map((own) => own.onLevy))];
    const gross = minor.sum(group.map(({ line }) => line.net));
    const taxOnLevy = multiply(onLevy, sum(group.map(({ levy }) => levy)));
    const net = minor.share(subtract(gross, taxOnLevy), '1', add('1', onNet));

    /** A code's exact tax on each line, times a factor that all have in common. */
    const weightsOf = (own: Factors): Quantity[] =>
      group.map(({ line, levy }) =>
        add(
          multiply(own.onNet, subtract(line.net, multiply(onLevy, levy))),
          multiply(multiply(own.onLevy, levy), add('1', onNet)),
        ),
      );
    const weights = all.map(weightsOf);
    const amounts = allocate(
      subtract(gross, net),
      weights.map((own) => sum(own)),
      minor.places,
    );
    for (const [place, { tax: first }] of all.entries()) {
      const shares = allocate(at(amounts, place), weights[place] ?? [], minor.places);
      for (const [index, { line, factors }] of group.entries()) {
        Object.assign(factors.find(({ tax }) => tax.code === first.code)?.tax ?? {}, {
          amount: at(shares, index),
        });
        line.net = subtract(line.net, at(shares, index));
      }
    }
  }
}
