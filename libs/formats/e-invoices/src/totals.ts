import {
  absolute,
  add,
  compare,
  isZero,
  multiply,
  roundAway,
  subtract,
  type Quantity,
} from '@counterfoil/money';
import type { EInvoice, EInvoiceLine, EInvoiceTax } from './einvoice';
import type { StatedInvoice } from './parts';

const sumOf = (quantities: Quantity[]): Quantity => quantities.reduce(add, '0.00');
const netOf = (lines: EInvoiceLine[]): Quantity => sumOf(lines.map(({ net }) => net));

/** Checks the stated totals against their parts. A total is never replaced. */
export function checkTotals({ totals, lineTotal, toleratesCents, ...stated }: StatedInvoice): EInvoice {
  const exactly = (name: string, total: Quantity, parts: string, sum: Quantity): void => {
    if (compare(total, sum) !== 0)
      throw totals.problem(`does not add up: ${name} is stated as ${total}, but ${parts} ${sum}`);
  };
  const check = (name: string, total: Quantity, parts: string, sum: Quantity, tolerance: Quantity): void => {
    const isClose = compare(absolute(subtract(total, sum)), tolerance) <= 0;
    if (!isClose) exactly(name, total, parts, roundAway(sum, 2));
  };
  const { net, gross, payable, prepaid = '0', rounding = '0', thirdParty = '0' } = stated;
  const tax = stated.tax ?? sumOf(stated.taxes.map(({ amount }) => amount));
  const taxes = stated.taxes.length > 0 ? stated.taxes : [onlyTax(stated.lines, net, tax)];
  const lines = stated.lines.map((line) => withCategory(line, taxes));
  const adjustments = stated.adjustments.map((line) => withCategory(line, taxes));
  if (lines.length === 0) adjustments.unshift(...sumsOfLines(taxes, adjustments));
  const parts = [...lines, ...adjustments];
  const tolerance = toleratesCents ? multiply('0.01', String(parts.length)) : '0';
  if (lines.length > 0 && lineTotal !== undefined)
    check('the sum of the lines', lineTotal, 'the lines come to', netOf(lines), tolerance);
  check('the net', net, 'lines, allowances and charges come to', netOf(parts), tolerance);
  exactly('the tax', tax, 'its breakdown comes to', sumOf(taxes.map(({ amount }) => amount)));
  exactly('the gross', gross, 'net and tax come to', add(net, tax));
  const due = sumOf([subtract(gross, prepaid), rounding, thirdParty]);
  // The smallest profile has no field for a prepayment, and shows one only by a lower amount due.
  const isSummary = lines.length === 0 && stated.taxes.length === 0 && stated.prepaid === undefined;
  if (!isSummary) exactly('the amount due', payable, 'gross less prepaid, with rounding, comes to', due);
  const impliedPrepaid = compare(due, payable) === 0 ? stated.prepaid : subtract(due, payable);
  const residue = subtract(net, netOf(parts));
  const { taxCategory = '', taxRate } = parts[0] ?? {};
  if (!isZero(residue)) adjustments.push({ description: 'Rounding', net: residue, taxCategory, taxRate });
  return { ...stated, tax, prepaid: impliedPrepaid, lines, adjustments, taxes };
}

function onlyTax([line]: EInvoiceLine[], base: Quantity, amount: Quantity): EInvoiceTax {
  return { category: line?.taxCategory || (isZero(amount) ? 'O' : 'S'), rate: line?.taxRate, base, amount };
}

/** A line that leaves out its category or rate takes them from the only part of the breakdown that fits. */
function withCategory(line: EInvoiceLine, taxes: EInvoiceTax[]): EInvoiceLine {
  const fitting = taxes.filter(
    ({ category, rate }) =>
      (line.taxCategory === '' || line.taxCategory === category) &&
      (line.taxRate === undefined || line.taxRate === (rate ?? '0')),
  );
  const [tax] = fitting;
  return tax && fitting.length === 1 ? { ...line, taxCategory: tax.category, taxRate: tax.rate } : line;
}

function sumsOfLines(taxes: EInvoiceTax[], adjustments: EInvoiceLine[]): EInvoiceLine[] {
  const unclaimed = new Set(adjustments);
  return taxes.map(({ category, rate, base }) => {
    const own = [...unclaimed].filter((each) => each.taxCategory === category && each.taxRate === rate);
    for (const each of own) unclaimed.delete(each);
    const net = subtract(base, netOf(own));
    return { description: 'Goods and services', net, taxCategory: category, taxRate: rate };
  });
}
