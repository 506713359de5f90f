/** What a printed invoice, bill or credit note says. */
import { addressLines, type BookSettings, type ContactDetails } from '@counterfoil/ledger';
import { isZero, negate, subtract, withPlaces, type Quantity } from '@counterfoil/money';
import {
  isCharged,
  type CreditNote,
  type LineTax,
  type Trade,
  type TradeLine,
} from '@counterfoil/open-items';
import type { Party } from '@counterfoil/parties';
import { addTo, hasEffect, isPositive, Minor, sum } from '@counterfoil/records';
import type { UnitOfMeasure } from '@counterfoil/stock';
import { baseOf, taxGroups, type TaxCode } from '@counterfoil/tax';
import { directionOf } from './bidi';

export interface Printed {
  title: string;
  document: Trade | CreditNote;
  party: Party;
  book: BookSettings;
  taxCodes: Map<string, TaxCode>;
  items: Map<string, { unit?: UnitOfMeasure }>;
  /** For Factur-X. The pages then agree with the XML, and leave out what has happened since the day of issue. */
  eInvoice?: { xml: string; prepaid: Quantity };
}

export interface Total {
  label: string;
  figure: string;
  isBold?: boolean;
}

const stamps: Record<string, string> = {
  draft: 'DRAFT',
  'in-review': 'DRAFT',
  canceled: 'CANCELED',
  void: 'VOID',
  paid: 'PAID',
};

const present = (...lines: (string | false | undefined)[]): string[] => lines.flatMap((line) => line || []);

export const grouped = (quantity: Quantity): string =>
  quantity.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));

export const stampOf = ({ document, eInvoice }: Printed): string | undefined =>
  eInvoice ? undefined : stamps[document.state];

/** The other lines, such as rounding or a deducted advance, are no part of the net and stand among the totals. */
export const suppliedLines = ({ document }: Pick<Printed, 'document'>): TradeLine[] =>
  document.lines.filter(({ purpose }) => purpose === undefined);

const identityOf = ({ taxId, registrationNumber }: ContactDetails): string[] =>
  present(taxId && `Tax id: ${taxId}`, registrationNumber && `Company number: ${registrationNumber}`);

export function bookLines({ book }: Printed): string[] {
  const hasAddress = book.address ?? book.postalAddress?.street ?? book.postalAddress?.city;
  const reach = present(book.email, book.phone, book.website);
  return present(!hasAddress && book.contact, ...addressLines(book), ...reach, ...identityOf(book));
}

export const partyLines = ({ party }: Printed): string[] => [...addressLines(party), ...identityOf(party)];

export function detailLines({ document }: Printed): string[] {
  const { date, number, reference } = document;
  return present(
    `Date: ${date}`,
    'dueDate' in document && document.dueDate && `Due: ${document.dueDate}`,
    'documentNumber' in document && document.documentNumber && `Credits: ${document.documentNumber}`,
    reference !== number && reference && `Reference: ${reference}`,
  );
}

function rateOf({ percent, perUnit }: LineTax): string | undefined {
  if (perUnit !== undefined) return `${perUnit} a unit`;
  return percent && `${withPlaces(percent, 0)}%`;
}

/** Another system's document may name codes that the book does not have, or give only a rate. */
function taxLabel(tax: LineTax, { taxCodes }: Printed): string {
  const rate = rateOf(tax);
  const name = taxCodes.get(tax.code)?.name ?? (tax.code === 'tax' || tax.code === rate ? 'Tax,' : tax.code);
  const saysRate = name
    .replace(/ %/g, '%')
    .split(/[\s(),]+/)
    .includes(rate ?? '');
  // The isolates keep a name in Arabic or Hebrew from turning the figures beside it around.
  const shown = directionOf(name) === 'rtl' ? `\u2067${name}\u2069` : name;
  return (rate === undefined || saysRate ? shown : `${shown} ${rate}`).replace(/,$/, '');
}

/** The headings, and then a row for each line. Columns that no line fills are left out. */
export function tableOf({ document, items }: Printed): string[][] {
  const { currency, pricesIncludeTax } = document;
  const minor = new Minor(currency);
  const discountOf = ({ price, quantity, net, taxes }: TradeLine): string => {
    const charged = pricesIncludeTax
      ? sum(
          taxes.filter(isCharged).map(({ amount }) => amount),
          net,
        )
      : net;
    const off = price === undefined ? '0' : subtract(minor.times(quantity, price), charged);
    return isZero(off) ? '' : grouped(off);
  };
  const quantityOf = ({ quantity, item = '' }: TradeLine): string =>
    isZero(quantity) ? '' : present(grouped(quantity), items.get(item)?.unit?.abbreviation).join(' ');
  const rows = suppliedLines({ document }).map((line) => [
    line.description,
    quantityOf(line),
    line.price === undefined ? '' : grouped(minor.shown(line.price)),
    discountOf(line),
    line.taxes.map((tax) => (tax.isWithheld ? '−' : '') + (rateOf(tax) ?? tax.code)).join(', '),
    grouped(line.net),
  ]);
  const headings = [
    'Description',
    'Quantity',
    pricesIncludeTax ? 'Price with tax' : 'Price',
    'Discount',
    'Tax',
    'Net',
  ];
  const isUsed = headings.map((_, column) => column === 0 || rows.some((row) => row[column]));
  return [headings, ...rows].map((row) => row.filter((_, column) => isUsed[column]));
}

function taxTotals(printed: Printed, isWanted: (tax: LineTax) => boolean): Total[] {
  const { net } = printed.document;
  return [...taxGroups(suppliedLines(printed), isWanted).values()].flatMap((group) => {
    const tax = group[0]?.tax;
    if (tax === undefined) return [];
    const base = sum(group.map((own) => baseOf(own.line, own.tax)));
    const onBase = tax.perUnit === undefined && !isZero(subtract(base, net)) ? ` on ${grouped(base)}` : '';
    const label = `${tax.isWithheld ? 'Withheld: ' : ''}${taxLabel(tax, printed)}${onBase}`;
    return { label, figure: grouped(sum(group.map((own) => own.tax.amount))) };
  });
}

/** Rounding, deducted advances and the like, each with its tax. */
function extraTotals({ document }: Printed): Total[] {
  const amounts = new Map<string, Quantity>();
  for (const { purpose, description, net, taxes } of document.lines) {
    const owed = taxes.filter(({ reverseAccount }) => reverseAccount === undefined);
    if (purpose !== undefined)
      addTo(
        amounts,
        description,
        sum(
          owed.map(({ amount }) => amount),
          net,
        ),
      );
  }
  return [...amounts].flatMap(([label, amount]) =>
    isZero(amount) ? [] : { label, figure: grouped(amount) },
  );
}

/** Nothing is due on a credit note, or on a document that is not in effect. */
function amountDueOf({ document, eInvoice }: Printed): Quantity | undefined {
  if (!('settlements' in document) || !hasEffect(document)) return undefined;
  return eInvoice ? subtract(document.gross, eInvoice.prepaid) : document.open;
}

export function totalsOf(printed: Printed): Total[] {
  const { currency, net, gross, withheld } = printed.document;
  const inCurrency = (label: string, amount: Quantity): Total => ({
    label,
    figure: `${grouped(new Minor(currency).shown(amount))} ${currency}`,
    isBold: true,
  });
  const totals = [
    { label: 'Net', figure: grouped(net) },
    ...taxTotals(printed, isCharged),
    ...taxTotals(printed, ({ isWithheld }) => isWithheld === true),
    ...extraTotals(printed),
    inCurrency(withheld === undefined ? 'Total' : 'To pay', gross),
  ];
  const due = amountDueOf(printed);
  if (due === undefined) return totals;
  const settled = subtract(gross, due);
  const label = printed.eInvoice ? 'Already paid' : 'Paid or credited';
  return [
    ...totals,
    ...(isZero(settled) ? [] : [{ label, figure: grouped(negate(settled)) }]),
    inCurrency('Amount due', due),
  ];
}

/** Why no tax is charged, which the law asks an invoice to say. */
export function taxNotes({ document, taxCodes }: Printed): string[] {
  const codes = [...taxGroups(document.lines, () => true).keys()].flatMap((id) => taxCodes.get(id) ?? []);
  const notes = codes.map(
    ({ exemptionReason, treatment }) =>
      exemptionReason ??
      (treatment === 'reverse-charge' && 'Reverse charge: the buyer accounts for the tax.'),
  );
  return [...new Set(present(...notes))];
}

export function paymentLines(printed: Printed): string[] {
  const { document, book } = printed;
  if (document.side !== 'sale' || !('settlements' in document)) return [];
  if (document.history.length > 0 && !isPositive(amountDueOf(printed) ?? '0')) return [];
  const iban = book.iban
    ?.replaceAll(' ', '')
    .toUpperCase()
    .replace(/.{4}(?=.)/g, '$& ');
  const account = present(iban && `IBAN: ${iban}`, book.bic && `BIC: ${book.bic}`, book.bankDetails);
  if (account.length === 0) return [];
  const by = document.dueDate && ` by ${document.dueDate}`;
  return present(document.number && `Please pay${by ?? ''}, quoting ${document.number}.`, ...account);
}
