/** The standard knows one tax, VAT. Each line has one category and rate of it, and the tax is totalled by those. */
import {
  absolute,
  add,
  isZero,
  roundAway,
  shiftPoint,
  multiply,
  subtract,
  withPlaces,
} from '@counterfoil/money';
import type { LineTax, TradeLine } from '@counterfoil/open-items';
import { exceeds, sum } from '@counterfoil/records';
import { taxCategories, type TaxCategory, type TaxCode } from '@counterfoil/tax';
import type { Fault, LineVat, VatBreakdown } from './outgoing';

export interface AssessedLine extends LineVat {
  line: TradeLine;
  exemptionReason?: string;
}

const ratedCategories: TaxCategory[] = ['S', 'L', 'M'];
const notSubject = 'Not subject to VAT';
/** The categories that need a reason, besides `E`, for which the code's name serves. */
const usualReasons: Partial<Record<TaxCategory, string>> = {
  AE: 'Reverse charge',
  K: 'Intra-Community supply',
  G: 'Export outside the EU',
  O: notSubject,
};

function findInexpressible({ taxes }: TradeLine): string | undefined {
  for (const { code, isWithheld, isCompound, perUnit } of taxes) {
    if (isWithheld) return `withholding (${code})`;
    if (perUnit !== undefined) return `a tax by the unit (${code})`;
    if (isCompound && taxes.length > 1) return `a tax on tax (${code})`;
  }
  return taxes.length > 1
    ? `several taxes on one line (${taxes.map(({ code }) => code).join(', ')})`
    : undefined;
}

function categoryOf({ code: id, percent = '0' }: LineTax, code: TaxCode | undefined): TaxCategory {
  // An imported e-invoice names its codes after their categories, as in `S 19%` and `AE`.
  const given = code ? code.category : taxCategories.find((category) => category === id.split(' ')[0]);
  if (!isZero(percent)) return given ?? 'S';
  if (given !== undefined && given !== 'S') return given;
  return code?.treatment === 'exempt' ? 'E' : code?.treatment === 'reverse-charge' ? 'AE' : 'Z';
}

/**
 * A line without tax is outside the scope of VAT. The standard allows that category only for a whole invoice, so
 * beside other lines it is written as exempt. A credit note follows `invoiceLines`, those of its invoice.
 */
export function assessLines(
  lines: TradeLine[],
  invoiceLines: TradeLine[],
  codes: Map<string, TaxCode>,
  faults: Fault[],
): AssessedLine[] {
  const isOutside = invoiceLines.every(({ taxes }) =>
    taxes.every((tax) => isZero(tax.amount) && categoryOf(tax, codes.get(tax.code)) === 'O'),
  );
  return lines.map((line, index) => {
    const [tax] = line.taxes;
    const field = `lines[${index}].taxCodes`;
    const code = tax && codes.get(tax.code);
    const own = tax ? categoryOf(tax, code) : 'O';
    const rate = withPlaces(tax?.percent ?? '0', 0);
    const inexpressible = findInexpressible(line);
    if (inexpressible !== undefined)
      faults.push({ kind: 'inexpressible', field, cause: `EN 16931 cannot state ${inexpressible}` });
    else if (tax && tax.percent === undefined && !isZero(tax.amount))
      faults.push({ kind: 'missing', field, cause: "EN 16931 needs the line's rate of VAT (BT-152)" });
    else if (!isZero(rate) && !ratedCategories.includes(own))
      faults.push({
        kind: 'inexpressible',
        field,
        cause: `EN 16931 has no rate of ${rate}% in category ${own}`,
      });
    const exemptionReason =
      own === 'Z' || ratedCategories.includes(own)
        ? undefined
        : code?.exemptionReason?.trim() || (usualReasons[own] ?? (code?.name.trim() || 'Exempt'));
    if (isOutside) return { line, category: 'O', exemptionReason };
    return { line, category: own === 'O' ? 'E' : own, rate, exemptionReason };
  });
}

export function breakdownOf(lines: AssessedLine[]): VatBreakdown[] {
  const groups = new Map<string, VatBreakdown & { reasons: Set<string> }>();
  for (const { line, category, rate, exemptionReason } of lines) {
    const key = `${category} ${rate}`;
    const group = groups.get(key) ?? { category, rate, base: '0', amount: '0', reasons: new Set() };
    group.base = add(group.base, line.net);
    group.amount = sum(
      line.taxes.map(({ amount }) => amount),
      group.amount,
    );
    if (exemptionReason !== undefined) group.reasons.add(exemptionReason);
    groups.set(key, group);
  }
  return Array.from(groups.values(), ({ reasons, ...group }) => ({
    ...group,
    exemptionReason: [...reasons].join('; ') || undefined,
  }));
}

/** The standard's rule BR-CO-17, as its validators apply it: with less than one whole unit of slack. */
export function findRateFault({ base, rate = '0', amount }: VatBreakdown): string | undefined {
  const expected = roundAway(multiply(base, shiftPoint(rate, -2)), 2);
  if (isZero(rate) ? !isZero(amount) : !exceeds('1', absolute(subtract(amount, expected))))
    return `EN 16931 cannot state a tax of ${amount} where ${rate}% of ${base} is ${expected} (BR-CO-17)`;
  return exceeds('0.5', rate) && !exceeds('0.5', absolute(amount))
    ? `EN 16931 takes a rate below 0.5% for none, and so cannot state its tax of ${amount} (BR-CO-17)`
    : undefined;
}
