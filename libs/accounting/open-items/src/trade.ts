/** An invoice or a bill. The two mirror each other, so one set of rules serves both. */
import type { IsoDate } from '@counterfoil/calendar';
import type { Activity, BookSettings, Method, RecordKindName } from '@counterfoil/ledger';
import { isZero, type Quantity } from '@counterfoil/money';
import {
  datedSort,
  hasEffect,
  indexName,
  isLive,
  keyIndex,
  lastDateOf,
  postingDateOf,
  reviewActions,
  sum,
  type Document,
  type DocumentKind,
  type HistoryStep,
  type Holding,
  type IndexEntry,
  type RecordColumns,
  type Side,
  type Party,
} from '@counterfoil/records';

export interface LineInput {
  item?: string;
  description?: string;
  quantity?: Quantity;
  price?: Quantity;
  discount?: Quantity;
  discountPercent?: Quantity;
  taxCodes?: string[];
  /** The line's tax as its issuer states it. */
  tax?: Quantity;
  account?: string;
  unit?: string;
  warehouse?: string;
  /** The index of the line of the bill's order. */
  orderLine?: number;
  /** On a bill's line of freight or duty, the bill, order or stock receipt whose goods it is a cost of. */
  addsToCostOf?: string;
  spreadBy?: (typeof costSpreads)[number];
}

export const costSpreads = ['value', 'quantity'] as const;

/** What a line has added to the cost of goods, and the receipts that share it by their weights. */
export interface AddedCost {
  cost: Quantity;
  /** That of the first of the goods that it names, or else the usual one. */
  cogsAccount?: string;
  /** If the line names no goods, the day on which those came that share it. */
  arrivedOn?: IsoDate;
  receipts: { movement: string; item: string; warehouse: string; weight: Quantity }[];
  /** What credit notes have taken back, void ones too. `line` is the note's own. */
  credits?: { note: string; line: number; cost: Quantity }[];
}

/** Freight or duty that names no goods, so that the dates decide which share it. */
export interface UnnamedCost extends Pick<AddedCost, 'arrivedOn'> {
  bill: string;
  date: IsoDate;
}

/** What changed on a date for an invoice's stocked line. `cost × earned ÷ whole` is due to be `posted`. */
export interface CostStep extends Record<'cost' | 'earned' | 'whole' | 'posted', Quantity> {
  date: IsoDate;
  line: number;
}

export interface LineTax {
  code: string;
  percent?: Quantity;
  /** Instead of a percentage, in the document's currency. */
  perUnit?: Quantity;
  /** Negative if it is withheld. */
  amount: Quantity;
  account: string;
  /** The account that holds the tax until payment, if it falls due only then. */
  pendingAccount?: string;
  /** The part that is added to the line's cost. */
  unrecoverable?: Quantity;
  /** Under reverse charge, the account in which the tax is owed to the state instead of the vendor. */
  reverseAccount?: string;
  /** The account that holds what is owed under reverse charge until payment. */
  pendingReverseAccount?: string;
  /** The buyer keeps it back, and pays it to the state for the seller. */
  isWithheld?: true;
  /** It is charged on the line's earlier taxes too. */
  isCompound?: true;
  /** In the book's currency, if that is not the amount at the document's rate. */
  fixedValue?: Quantity;
}

/** Whether the seller adds it to the price. */
export const isCharged = ({ reverseAccount, isWithheld }: LineTax): boolean =>
  reverseAccount === undefined && !isWithheld;

/** Of a line's taxes, those that are part of the base of one. */
export const taxesUnder = (taxes: LineTax[], tax: LineTax): LineTax[] =>
  tax.isCompound ? taxes.slice(0, taxes.indexOf(tax)).filter(isCharged) : [];

/** Tax as the issuer of a document states it. Without a code, all that is charged. */
export interface StatedAmount {
  taxCode?: string;
  amount: Quantity;
}

export interface TradeLine extends LineInput {
  description: string;
  quantity: Quantity;
  account: string;
  /** After every discount, and without tax. */
  net: Quantity;
  /** The net in the book's currency, if that is another. */
  value?: Quantity;
  /** The same, if it is not the net at the document's rate. */
  fixedValue?: Quantity;
  /** On a line that is no part of the supply, and so counts in the document's gross but not in its net or tax. */
  purpose?: 'rounding' | 'third-party' | 'advance' | 'paid-out' | 'exchange';
  /** The line of an earlier invoice that it takes off. */
  deducts?: { document: string; line: number };
  taxes: LineTax[];
  /** The cash-flow activity of its account, if that is not operating. */
  activity?: Activity;
  /** `cost` is the value at which its goods left or entered stock. */
  stock?: { inventoryAccount: string; cogsAccount: string; cost?: Quantity };
  addedCost?: AddedCost;
}

/** What a credit note takes back of one line. */
export interface CreditedLine {
  line: number;
  quantity: Quantity;
  net: Quantity;
  /** One for each of the line's taxes. */
  taxes: Quantity[];
  /** The goods came back, or for a vendor went back. */
  returned?: boolean;
  /** What the value of stock changed by. */
  cost?: Quantity;
}

/** Something that closes part of a document. Its lists have a figure for each of the document's parts. */
export interface Settlement {
  type: 'payment' | 'discount' | 'write-off' | 'credit';
  /** The payment or credit note, and the index of its allocation. */
  by?: string;
  byNumber?: string;
  allocation?: number;
  date: IsoDate;
  amount: Quantity;
  shares: Quantity[];
  /** At their carried value, if the currency is foreign. */
  values?: Quantity[];
  /** The account that takes the other side. A vendor's credit has none: it goes back to each line's account. */
  account?: string;
  isForeign?: true;
  /** What moved in the account, if that holds neither the document's currency nor the book's. */
  bank?: { currency: string; shares: Quantity[] };
  /** At the payment's own rate, with the account for the difference. */
  exchange?: { account: string; values: Quantity[] };
  credit?: Credit;
}

/** What a credit note does to its document, besides closing part of it. */
export interface Credit {
  lines: CreditedLine[];
  /** The credit beyond the open amount, which is owed back to the party. */
  beyond: Quantity[];
  beyondValues: Quantity[];
  creditsAccount: string;
  /** The lines that were no income, such as a deposit. They go back to their own accounts, not to returns. */
  linesNotSold?: number[];
  /**
   * The part of the credit that was not yet earned. It lowers the document's value, and is not posted as a
   * return.
   */
  loweredValues: Quantity[];
  /** Of a foreign document, the carried value that it clears beyond its own, with the account for that difference. */
  exchange?: { account: string; values: Quantity[] };
  /** Of a foreign document, the note's tax in the book's currency as it was issued. */
  taxValue?: Quantity;
  /** Its issuer gave that figure. */
  isTaxStated?: true;
}

/** The two parties to a document as they were when it was approved. */
export interface IssuedDetails {
  party: Omit<Party, 'data'>;
  book: Omit<BookSettings, 'ratioBands' | 'numberPrefixes' | 'logo' | 'defaultNote'>;
}

export interface OpenItem extends Document {
  side: Side;
  party: string;
  partyName: string;
  currency: string;
  bookCurrency: string;
  rate?: Quantity;
  /** A vendor's draft that was given no date, and will take the day of its approval. */
  isUndated?: true;
  /** On an approved invoice, bill or credit note, unless release 0.1.0 approved it. */
  issued?: IssuedDetails;
  /** It gives a party to an amount that the control account already holds, and so posted nothing. */
  isOpening?: true;
  held: Holding[];
  history: HistoryStep[];
}

export interface Priced {
  lines: TradeLine[];
  pricesIncludeTax?: boolean;
  discount?: Quantity;
  discountPercent?: Quantity;
  net: Quantity;
  tax: Quantity;
  /** The tax that the buyer keeps back, if there is any. */
  withheld?: Quantity;
  /** What the buyer owes: net and tax, less what is withheld, with any lines that have a `purpose`. */
  gross: Quantity;
  /** What its issuer said was already paid. */
  prepaid?: Quantity;
  /** The buyer issued it. */
  isSelfBilled?: true;
  /** What its approval found to be legal but unusual. */
  warnings?: string[];
  statedTaxes?: StatedAmount[];
  /** The stated tax was taken although its rate gives another. */
  isTaxForced?: true;
  /** Its amounts are another system's, and are never worked out again. */
  isStated?: true;
}

/** What a caller says of an invoice or bill that is kept as given, and changes no figure. */
export interface TradeDetails {
  /** On a bill, the vendor's own number. */
  reference?: string;
}

/** A record rather than a list, so that a detail which is left out fails to compile. */
const tradeDetails: Record<keyof TradeDetails, true> = { reference: true };
export const tradeDetailNames = Object.keys(tradeDetails) as (keyof TradeDetails)[];

export interface Trade extends OpenItem, Priced, TradeDetails {
  /** `on-receipt`, or days from its date such as `net-30`. A due date that was given has none. */
  terms?: string;
  dueDate?: IsoDate;
  method: Method;
  progress: Quantity;
  contract?: string;
  order?: string;
  /** `control` is receivables or payables, and `deferred` is deferred revenue or prepaid. */
  accounts: Record<'cash' | 'control' | 'deferred', string>;
  open: Quantity;
  paid: Quantity;
  settlements: Settlement[];
  /** It bills ahead of a final invoice, which may deduct it. */
  stage?: 'advance' | 'partial';
  /** The numbers of the earlier invoices that it names. */
  preceding?: string[];
  /** Of a corrected invoice, the numbers of those in whose place it stands. */
  replaces?: string[];
  /** Of an advance that came after its final invoice: the stand-in payment that had waited for it. */
  matches?: { payment: string; amount: Quantity };
  /** The day of the supply, if its issuer gave one. */
  taxPoint?: IsoDate;
  movements: string[];
  costSteps?: CostStep[];
}

/** By id, the due date of each of a party's documents with something open. */
export const openIndex = (side: Side, party: string): string => indexName('open', side, party);
/** A party's advance invoices, the invoices that deduct one, and those that replace a number. */
export const advanceIndex = (side: Side, party: string): string => indexName('advances', side, party);
export const deductingIndex = (advance: string): string => indexName('deducting', advance);
export const replacingIndex = (side: Side, party: string, number: string): string =>
  indexName('replacing', side, party, number);
/** By id, how much of a stand-in payment each real payment or late advance has cleared. */
export const matchedIndex = (standIn: string): string => indexName('matched', standIn);
/** The bills that add to the cost of a document's goods. */
export const addingIndex = (source: string): string => indexName('adding', source);
/** By bill and line, each `UnnamedCost`. */
export const unnamedCostsIndex = indexName('unnamed-costs');
export const boundIndex = (contract: string): string => indexName('bound', contract);
export const referenceIndex = (vendor: string, reference: string): string =>
  keyIndex('bill', 'reference', vendor, reference.trim().toUpperCase());
/** By id, the kind of each document in a foreign currency, and the day on which it closed. */
export const foreignIndex = indexName('foreign');

export function openItemColumns(openItem: OpenItem, ...text: (string | undefined)[]): RecordColumns {
  const { id, date, state, party, partyName } = openItem;
  return {
    sort: datedSort(date, id),
    // Reports as of a day must find a bill that was posted before its own date.
    date: date < postingDateOf(openItem) ? date : postingDateOf(openItem),
    state,
    party,
    closed: closedOn(openItem),
    text: [partyName, ...text],
  };
}

function closedOn(openItem: OpenItem): IsoDate | undefined {
  return isZero(sum(openItem.history.map(({ open }) => open))) ? lastDateOf(openItem) : undefined;
}

export function foreignIndexEntries(kind: string, openItem: OpenItem): IndexEntry[] {
  const isForeign = openItem.currency !== openItem.bookCurrency && openItem.history.length > 0;
  return isForeign ? [[foreignIndex, openItem.id, { kind, closed: closedOn(openItem) }]] : [];
}

export function contractIndexEntries(
  kind: RecordKindName,
  document: Document & { contract?: string },
): IndexEntry[] {
  return document.contract === undefined
    ? []
    : [[boundIndex(document.contract), document.id, isLive(document) ? kind : null]];
}

export type TradeKindName = 'invoice' | 'bill';

function linkIndexEntries(trade: Trade): IndexEntry[] {
  const { id, side, party, stage, replaces = [], lines, matches } = trade;
  const indexes = new Set([
    ...(stage === 'advance' ? [advanceIndex(side, party)] : []),
    ...lines.flatMap(({ deducts }) => (deducts ? deductingIndex(deducts.document) : [])),
    ...replaces.map((number) => replacingIndex(side, party, number)),
  ]);
  const entries = Array.from(indexes, (index): IndexEntry => [index, id, hasEffect(trade) || null]);
  for (const source of new Set(lines.map(({ addedCost, addsToCostOf }) => addedCost && addsToCostOf)))
    if (source !== undefined) entries.push([addingIndex(source), id, true]);
  for (const [index, { addedCost, addsToCostOf }] of lines.entries())
    if (addedCost && addsToCostOf === undefined) {
      const cost: UnnamedCost = { bill: id, date: postingDateOf(trade), arrivedOn: addedCost.arrivedOn };
      entries.push([unnamedCostsIndex, `${id}/${index}`, cost]);
    }
  if (matches) entries.push([matchedIndex(matches.payment), id, hasEffect(trade) ? matches.amount : null]);
  return entries;
}

function tradeKind<Name extends TradeKindName>(name: Name, path: string): DocumentKind<Trade, Name> {
  return {
    name,
    path,
    actions: {
      ...reviewActions,
      progress: ['approved'],
      pay: ['approved'],
      settle: ['approved'],
      'write-off': ['approved'],
      'reverse-payment': ['approved', 'paid'],
      'reverse-write-off': ['approved', 'paid'],
      void: ['approved', 'paid'],
    },
    unavailableActions: ({ method, open, settlements }) => [
      method === 'cash' && 'progress',
      ...(isZero(open) ? (['pay', 'write-off'] as const) : []),
      ...(['payment', 'write-off'] as const).map(
        (type) => !settlements.some((own) => own.type === type) && (`reverse-${type}` as const),
      ),
      settlements.length > 0 && 'void',
    ],
    columns: (trade) => ({ parent: trade.contract, ...openItemColumns(trade, trade.reference) }),
    indexEntries(trade) {
      const { id, side, party, reference } = trade;
      const indexEntries = [...contractIndexEntries(name, trade), ...foreignIndexEntries(name, trade)];
      if (trade.history.length > 0)
        indexEntries.push([
          openIndex(side, party),
          id,
          hasEffect(trade) && !isZero(trade.open) ? datedSort(trade.dueDate ?? '', id) : null,
        ]);
      if (side === 'purchase' && reference !== undefined)
        indexEntries.push([referenceIndex(party, reference), id, true]);
      return indexEntries.concat(linkIndexEntries(trade));
    },
  };
}

export const invoices = tradeKind('invoice', 'invoices');
export const bills = tradeKind('bill', 'bills');
export const tradesOn = (side: Side): DocumentKind<Trade, TradeKindName> =>
  side === 'sale' ? invoices : bills;
