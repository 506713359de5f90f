/** A finished document as another system states it. Its figures are checked against each other, and kept. */
import type { IsoDate } from '@counterfoil/calendar';
import { completeLines, total } from '@counterfoil/invoicing';
import { refuse, type Method } from '@counterfoil/ledger';
import {
  absolute,
  add,
  allocate,
  decimalPlaces,
  multiply,
  negate,
  negateAmount,
  shiftPoint,
  subtract,
  withPlaces,
  type Amount,
  type Quantity,
} from '@counterfoil/money';
import type { OpenItem, LineTax, Priced, TradeLine } from '@counterfoil/open-items';
import { equals, exceeds, Minor, type Side, type UnitOfWork } from '@counterfoil/records';
import { addTax, baseOf, lineTax, percentOn, taxCodes, taxGroups } from '@counterfoil/tax';
import type { StatedParty } from './stated-party';

export interface StatedLine {
  description?: string;
  item?: string;
  quantity?: Quantity;
  price?: Quantity;
  discount?: Quantity;
  net: Quantity;
  taxCode?: string;
  taxPercent?: Quantity;
  tax?: Quantity;
  account?: string;
  unit?: string;
  warehouse?: string;
  /** On a credit note: the index of the line that it credits, and whether the goods came back. */
  line?: number;
  returned?: boolean;
}

export interface StatedTax {
  taxCode?: string;
  taxPercent?: Quantity;
  amount: Quantity;
}

export const statedPurposes = ['advance', 'partial', 'correction'] as const;

export interface StatedDocument {
  purpose?: (typeof statedPurposes)[number];
  /** The numbers of the invoices that it corrects or deducts. */
  preceding?: string[];
  selfBilled?: boolean;
  number: string;
  date: IsoDate;
  dueDate?: IsoDate;
  party: StatedParty;
  currency?: string;
  rate?: Quantity;
  method?: Method;
  reference?: string;
  lines: StatedLine[];
  /** The tax by code or rate, if the lines do not give theirs. */
  taxes?: StatedTax[];
  net: Quantity;
  tax?: Quantity;
  gross: Quantity;
  prepaid?: Quantity;
  rounding?: Quantity;
  thirdParty?: Quantity;
  /** Gross less prepaid, with rounding and what is collected for third parties. */
  payable?: Quantity;
  /** The tax in the currency in which it is owed, if that is another. */
  accountingTax?: Amount;
  taxPoint?: IsoDate;
  taxOnPayment?: boolean;
  notes?: string;
  data?: object;
  attachments?: string[];
  force?: boolean;
  /** The e-invoice standard's own rules have checked its tax against its rates. */
  isTaxChecked?: boolean;
}

/** The tax code, or for tax that is stated only as a rate, that rate: `20%`. */
export function codeOf({ taxCode, taxPercent }: Omit<StatedTax, 'amount'>): string | undefined {
  return taxCode ?? (taxPercent === undefined ? undefined : `${withPlaces(taxPercent, 0)}%`);
}

const unnamedCode = 'tax';

export function mismatch(field: string, stated: Quantity, what: string, found: Quantity): void {
  if (!equals(stated, found)) refuse('totals_mismatch', `it is ${stated}, but ${what} ${found}`, field);
}

/** Gives a document the stated lines and totals. */
export function takeStated(
  work: UnitOfWork,
  document: Priced & Pick<OpenItem, 'side' | 'currency'>,
  stated: StatedDocument,
  usualAccount?: string,
): void {
  const { side } = document;
  const minor = new Minor(document.currency);
  const tax = minor.given(stated.tax ?? '0', 'tax');
  work.needRecords(
    taxCodes,
    stated.lines.map(({ taxCode }) => taxCode),
  );
  const lines = completeLines(work, side, stated.lines, undefined, usualAccount);
  const givesTax = stated.lines.some((line) => line.tax !== undefined);
  const isUncoded = stated.lines.every((line) => codeOf(line) === undefined);
  for (const [index, given] of stated.lines.entries()) {
    const line = lines[index] as TradeLine;
    line.price = given.price;
    delete line.tax;
    line.net = minor.given(given.net, `lines[${index}].net`);
    checkPrice(given, minor, `lines[${index}].net`);
    const isTaxed = givesTax
      ? given.tax !== undefined
      : isUncoded && stated.taxes === undefined && !equals(tax, '0');
    const code = codeOf(given) ?? (isTaxed ? unnamedCode : undefined);
    if (code !== undefined)
      line.taxes = [
        Object.assign(taxOf(work, side, code, given, stated), {
          amount: minor.given(given.tax ?? '0', `lines[${index}].tax`),
        }),
      ];
  }
  mismatch(
    'net',
    minor.given(stated.net, 'net'),
    'the lines add up to',
    minor.sum(lines.map(({ net }) => net)),
  );
  shareOutTaxes(work, side, lines, stated, minor, givesTax);
  checkWithheld(lines, minor);
  const charged = minor.sum(lines.flatMap(({ taxes }) => taxes.map(({ amount }) => amount)));
  mismatch('tax', tax, stated.taxes ? 'the taxes add up to' : 'the tax of the lines adds up to', charged);
  mismatch(
    'gross',
    minor.given(stated.gross, 'gross'),
    'net and tax come to',
    add(minor.shown(stated.net), tax),
  );
  if (!stated.isTaxChecked) checkRates(lines, minor);
  assessReverseCharge(work, lines, stated.date, minor);
  document.lines = lines;
  document.isStated = true;
  if (stated.selfBilled) document.isSelfBilled = true;
  if (side === 'purchase') warnOfUnassessed(document);
  total(work, document);
}

function taxOf(
  work: UnitOfWork,
  side: Side,
  code: string,
  { taxCode, taxPercent }: Omit<StatedTax, 'amount'>,
  { taxOnPayment }: StatedDocument,
): LineTax {
  const rule = (taxCode === undefined ? undefined : work.get(taxCodes, taxCode)) ?? { id: code };
  return lineTax(work, side, taxOnPayment ? { ...rule, point: 'payment' } : rule, taxPercent);
}

/** Shares the tax that is stated for a whole code over its lines, in proportion to their net amounts. */
function shareOutTaxes(
  work: UnitOfWork,
  side: Side,
  lines: TradeLine[],
  stated: StatedDocument,
  minor: Minor,
  givesTax: boolean,
): void {
  const groups = taxGroups(lines, () => true);
  const [only, second] = groups.keys();
  if (stated.taxes === undefined && !givesTax && second !== undefined && !equals(stated.tax ?? '0', '0'))
    refuse(
      'totals_mismatch',
      'the lines have several rates, so give the tax of each line, or this list',
      'taxes',
    );
  const taxes =
    stated.taxes ?? (givesTax || only === undefined ? [] : [{ taxCode: only, amount: stated.tax ?? '0' }]);
  const seen = new Set<string>();
  for (const [index, given] of taxes.entries()) {
    const code = codeOf(given) ?? unnamedCode;
    const amount = minor.given(given.amount, `taxes[${index}].amount`);
    if (seen.has(code)) refuse('totals_mismatch', `${code} is listed twice`, `taxes[${index}]`);
    seen.add(code);
    // A tax that no line names is on all of them.
    if (!groups.has(code) && !equals(amount, '0')) {
      if (givesTax) refuse('totals_mismatch', `no line has ${code}`, `taxes[${index}]`);
      groups.set(
        code,
        lines.map((line) => ({
          line,
          tax: line.taxes[line.taxes.push(taxOf(work, side, code, given, stated)) - 1] as LineTax,
        })),
      );
    }
    const group = groups.get(code) ?? [];
    if (givesTax)
      mismatch(
        `taxes[${index}].amount`,
        amount,
        'its lines add up to',
        minor.sum(group.map(({ tax }) => tax.amount)),
      );
    else {
      const shares = allocate(
        amount,
        group.map(({ line }) => line.net),
        minor.places,
      );
      for (const [at, { tax }] of group.entries()) tax.amount = shares[at] ?? minor.zero;
    }
  }
}

/** A price is itself rounded, so the net may be off by half of its last place for each unit. */
function checkPrice(
  { quantity = '1', price, discount = '0', net }: StatedLine,
  minor: Minor,
  field: string,
): void {
  if (price === undefined) return;
  const exact = subtract(multiply(quantity, price), discount);
  const lastPlace = -Math.max(decimalPlaces(price), minor.places);
  const slack = add(
    shiftPoint(multiply(absolute(quantity), '0.5'), lastPlace),
    shiftPoint('1', -minor.places),
  );
  if (exceeds(absolute(subtract(exact, net)), slack))
    mismatch(field, net, 'quantity times price, less the discount, is', minor.times(exact, '1'));
}

function checkWithheld(lines: TradeLine[], minor: Minor): void {
  for (const [code, group] of taxGroups(lines, ({ isWithheld }) => isWithheld === true)) {
    const net = minor.sum(group.map(({ line }) => line.net));
    if (exceeds(multiply(net, minor.sum(group.map(({ tax }) => tax.amount))), '0'))
      refuse(
        'totals_mismatch',
        `${code} is withheld, so it is stated as an amount that lowers the tax and the gross`,
        'tax',
      );
  }
}

/** Systems round tax by line or by total, which can differ by a minor unit for each line. */
function checkRates(lines: TradeLine[], minor: Minor): void {
  for (const [code, group] of taxGroups(
    lines,
    ({ percent, reverseAccount }) => percent !== undefined && !reverseAccount,
  )) {
    const expected = minor.sum(
      group.map(({ line, tax }) =>
        minor.share(baseOf(line, tax), tax.percent ?? '0', tax.isWithheld ? '-100' : '100'),
      ),
    );
    const stated = minor.sum(group.map(({ tax }) => tax.amount));
    if (exceeds(absolute(subtract(expected, stated)), shiftPoint(String(group.length), -minor.places)))
      refuse('totals_mismatch', `the tax for ${code} is ${stated}, but its rate gives ${expected}`, 'tax');
  }
}

/** A vendor states no tax under reverse charge. The buyer works it out, at the rate of our code. */
function assessReverseCharge(work: UnitOfWork, lines: TradeLine[], date: IsoDate, minor: Minor): void {
  const isReversed = ({ reverseAccount }: LineTax): boolean => reverseAccount !== undefined;
  for (const [code, group] of taxGroups(lines, isReversed)) {
    if (group.some(({ tax }) => !equals(tax.amount, '0')))
      refuse('totals_mismatch', `${code} is reverse charge, under which a vendor charges none`, 'tax');
    for (const { tax } of group) tax.percent = percentOn(work.copyOf(taxCodes, code), date, 'lines');
  }
  addTax(lines, minor, isReversed);
}

/** EN 16931's categories under which the buyer owes the tax. */
const selfAssessedCodes = new Map([
  ['AE', 'is under reverse charge'],
  ['K', 'is a supply within the EU'],
]);

function warnOfUnassessed(document: Priced): void {
  const taxes = document.lines.flatMap((line) => line.taxes);
  for (const [code, why] of selfAssessedCodes)
    if (taxes.some((tax) => tax.code === code && tax.reverseAccount === undefined))
      (document.warnings ??= []).push(
        `It ${why}, but no tax was assessed: the book has no tax code ${code} with the treatment reverse-charge`,
      );
}

/** An invoice below zero is a credit note, and a credit note below zero an invoice. */
export function negated(stated: StatedDocument): StatedDocument {
  const turned = (quantity: Quantity | undefined): Quantity | undefined => quantity && negate(quantity);
  return {
    ...stated,
    net: negate(stated.net),
    tax: turned(stated.tax),
    gross: negate(stated.gross),
    prepaid: turned(stated.prepaid),
    rounding: turned(stated.rounding),
    thirdParty: turned(stated.thirdParty),
    payable: turned(stated.payable),
    accountingTax: stated.accountingTax && negateAmount(stated.accountingTax),
    taxes: stated.taxes?.map((tax) => ({ ...tax, amount: negate(tax.amount) })),
    lines: stated.lines.map((line) => ({
      ...line,
      net: negate(line.net),
      tax: turned(line.tax),
      discount: turned(line.discount),
      ...(line.price !== undefined && !line.quantity?.startsWith('-')
        ? { price: negate(line.price) }
        : { quantity: line.quantity && absolute(line.quantity) }),
    })),
  };
}
