/**
 * Whoever issues a document may round its tax otherwise than we do. What they state is what is owed and
 * reclaimed, so it replaces our figure.
 */
import { refuse } from '@counterfoil/ledger';
import {
  absolute,
  add,
  allocate,
  isZero,
  negate,
  shiftPoint,
  subtract,
  type Quantity,
} from '@counterfoil/money';
import { isCharged, type StatedAmount } from '@counterfoil/open-items';
import { at, exceeds, type Minor } from '@counterfoil/records';
import { taxGroups, type TaxedLine, type TaxOnLine } from './assessment';

export interface StatingTerms {
  minor: Minor;
  /** The total stays as it is, and the net takes up the difference. */
  includesTax?: boolean;
  /** Takes any amount, however far from what the rate gives. */
  isForced?: boolean;
}

const minorUnitsPerLine = 5;

/** Whether a stated tax is ours but for rounding: within a few minor units for each line, or one percent. */
export function isWithinRounding(stated: Quantity, found: Quantity, lines: number, minor: Minor): boolean {
  const slacks = [
    shiftPoint(String(minorUnitsPerLine * lines), -minor.places),
    shiftPoint(absolute(found), -2),
  ];
  return slacks.some((slack) => !exceeds(absolute(subtract(stated, found)), slack));
}

/** Gives a document's lines the tax that is stated for each of them, and then for each code. */
export function takeStatedTaxes(
  lines: (TaxedLine & { tax?: Quantity })[],
  stated: StatedAmount[],
  terms: StatingTerms,
): void {
  for (const [index, line] of lines.entries())
    if (line.tax !== undefined) restateAll([line], line.tax, terms, `lines[${index}].tax`);
  const isFree = ({ line }: TaxOnLine<{ tax?: Quantity }>): boolean => line.tax === undefined;
  const groups = taxGroups(lines, ({ reverseAccount }) => reverseAccount === undefined);
  for (const [index, { taxCode, amount }] of stated.entries()) {
    const field = taxCode === undefined ? 'tax' : `taxes[${index}]`;
    if (taxCode === undefined) {
      restateAll(lines, amount, terms, field, isFree);
      continue;
    }
    if (stated.findIndex((other) => other.taxCode === taxCode) < index)
      refuse('totals_mismatch', `${taxCode} is listed twice`, field);
    const group =
      groups.get(taxCode) ?? refuse('totals_mismatch', `no line is charged tax under ${taxCode}`, field);
    restate(group, group[0]?.tax.isWithheld ? negate(amount) : amount, terms, field, group.filter(isFree));
  }
}

/** One figure for all the charged tax. It can differ from ours only if one code has any. */
function restateAll<Line extends TaxedLine>(
  lines: Line[],
  amount: Quantity,
  terms: StatingTerms,
  field: string,
  isFree: (own: TaxOnLine<Line>) => boolean = () => true,
): void {
  const [group = [], ...others] = taxGroups(
    lines,
    (tax) => isCharged(tax) && !isZero(tax.perUnit ?? tax.percent ?? '0'),
  ).values();
  const found = terms.minor.sum([group, ...others].flat().map(({ tax }) => tax.amount));
  if (isZero(subtract(terms.minor.given(amount, field), found))) return;
  if (group.length === 0)
    refuse('totals_mismatch', `a tax of ${amount} needs a tax code that charges some, in taxCodes`, field);
  if (others.length > 0)
    refuse(
      'totals_mismatch',
      `it is ${amount}, but the rates give ${found}; with several codes, state the tax of each in taxes`,
      field,
    );
  restate(group, amount, terms, field, group.filter(isFree));
}

/** Brings one code's tax on some lines to an amount, by changing it on those that are `free`. */
export function restate(
  group: TaxOnLine[],
  amount: Quantity,
  { minor, includesTax, isForced }: StatingTerms,
  field: string,
  free = group,
): void {
  const found = minor.sum(group.map(({ tax }) => tax.amount));
  const difference = subtract(minor.given(amount, field), found);
  if (isZero(difference)) return;
  if (free.length === 0) refuse('totals_mismatch', `it is ${amount}, but the lines state ${found}`, field);
  if (!isForced && !isWithinRounding(amount, found, group.length, minor))
    refuse(
      'totals_mismatch',
      `the tax for ${group[0]?.tax.code ?? ''} is ${absolute(amount)}, but its rate gives ${absolute(found)}, which is more than rounding` +
        (isForced === false ? '; set force if it is right' : ''),
      field,
    );
  const shares = allocate(
    difference,
    free.map(({ line }) => absolute(line.net)),
    minor.places,
  );
  for (const [index, { line, tax }] of free.entries()) {
    tax.amount = add(tax.amount, at(shares, index));
    if (includesTax && isCharged(tax)) line.net = subtract(line.net, at(shares, index));
  }
}
