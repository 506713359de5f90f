/**
 * Everything that the tax report is made of. Documents and coded entries say what tax they posted. That is
 * held against the postings of the tax accounts, and whatever else is there becomes an item of its own.
 */
import type { IsoDate } from '@counterfoil/calendar';
import { postingDate, weightOf, type Entry, type EntryTax } from '@counterfoil/ledger';
import { isZero, negate, type Quantity } from '@counterfoil/money';
import { creditNotes, tradesOn, type CreditNote, type LineTax, type Trade } from '@counterfoil/open-items';
import {
  addTo,
  each,
  kindNameOf,
  Minor,
  nameOf,
  sides,
  through,
  type HistoryStep,
  type RecordSource,
  type Side,
} from '@counterfoil/records';
import type { BookEntry, ReportSource } from '@counterfoil/reports';
import { compareText } from '@counterfoil/text';
import { isLiability, isPending, TaxAccounts, useOf, type TaxAccountUse } from './tax-accounts';
import { taxCodes } from './tax-codes';
import { reportingDateOf, taxReturns, type TaxReturn } from './tax-returns';

export type TaxSource = Pick<ReportSource, 'catalog' | 'postings'> & { records: Pick<RecordSource, 'scan'> };

/**
 * `return` pays or settles a return, and `opening` is a balance brought forward. `unexplained` is what a
 * document posted beyond its own figures, which is a fault.
 */
export const taxItemTypes = ['coded', 'uncoded', 'return', 'opening', 'unexplained'] as const;
export type TaxItemType = (typeof taxItemTypes)[number];

export interface TaxItem {
  date: IsoDate;
  /** The day on which it counts. That is later than its date if it was entered after its period was filed. */
  reportedOn: IsoDate;
  /** The id of the filed return that covers it. */
  taxReturn?: string;
  type: TaxItemType;
  use: TaxAccountUse;
  /** Output tax on a purchase is self-assessed. */
  side: Side;
  code?: string;
  account: string;
  currency: string;
  base: Quantity;
  /** What it adds to its account, on that account's usual side. */
  tax: Quantity;
  description: string;
  document?: string;
  entries: string[];
}

export interface TaxItems {
  /** By date, and then as recorded. */
  items: TaxItem[];
  accounts: TaxAccounts;
  /** The returns that stand, oldest first. */
  filed: TaxReturn[];
}

/** One action on a document, or one entry that no invoice, bill or credit note posted. */
interface Action extends Pick<TaxItem, 'date' | 'description' | 'document' | 'entries'> {
  position: number;
  /** By account and currency, what it posted beyond the tax that it states. Debit positive. */
  rest: Map<string, Quantity>;
  /** The first of its entries that touches a tax account. */
  posted?: BookEntry;
  /** For a document, the accounts that its lines and settlements name themselves. */
  named?: Set<string | undefined>;
}

export interface Found extends Omit<TaxItem, 'reportedOn'> {
  position: number;
  /** It is of an action on an invoice, bill or credit note. */
  isOfStep?: boolean;
}

/** What an item adds to its account, debit positive. */
export const debitOf = ({ use, tax }: Pick<TaxItem, 'use' | 'tax'>): Quantity =>
  isLiability(use) ? negate(tax) : tax;

/** All items that are dated up to a day. It reads every document, and every posting to a tax account. */
export async function taxItems(source: TaxSource, to: IsoDate): Promise<TaxItems> {
  const { records } = source;
  const accounts = await accountsOfCodes(source);
  const finder = new ItemFinder(accounts, to);
  for (const kind of [...sides.map(tradesOn), creditNotes])
    for await (const document of each(records.scan<Trade | CreditNote>(kind, { to })))
      finder.addDocument(document);
  const wanted = ({ account }: { account: string }): boolean => accounts.has(account);
  for await (const page of source.postings({ range: through(to), order: 'date', wanted }))
    for (const posting of page) finder.addEntry(posting);
  return asReported(records, finder.finish(), accounts);
}

export async function accountsOfCodes({ catalog, records }: TaxSource): Promise<TaxAccounts> {
  const accounts = new TaxAccounts(catalog);
  for await (const code of each(records.scan(taxCodes))) accounts.addCode(code);
  return accounts;
}

/** Gives each item the day on which it counts. */
export async function asReported(
  records: TaxSource['records'],
  found: Found[],
  accounts: TaxAccounts,
): Promise<TaxItems> {
  const filed: TaxReturn[] = [];
  for await (const own of each(records.scan(taxReturns, { states: ['posted'] }))) filed.push(own);
  filed.sort((a, b) => compareText(a.to, b.to));
  const items = found.map(({ position, ...item }): TaxItem => {
    delete item.isOfStep;
    const isReported = (item.type === 'coded' || item.type === 'uncoded') && !isPending(item.use);
    if (!isReported) return { ...item, reportedOn: item.date };
    const reportedOn = reportingDateOf(filed, item.date, position);
    const taxReturn = filed.find((own) => own.from <= reportedOn && reportedOn <= own.to)?.id;
    return { ...item, reportedOn, taxReturn };
  });
  return { items, accounts, filed };
}

export const taxesByCode = ({ lines }: Trade | CreditNote): Map<string, LineTax> =>
  new Map(lines.flatMap((line) => line.taxes).map((tax) => [tax.code, tax]));

/** The accounts that a document's lines and settlements name themselves. */
export function namedAccountsOf(document: Trade | CreditNote): Set<string | undefined> {
  const settlements = 'settlements' in document ? document.settlements : document.refunds;
  return new Set([...document.lines, ...settlements].map(({ account }) => account));
}

export function taxesOfStep(
  { side, bookCurrency: currency }: Trade | CreditNote,
  step: HistoryStep,
  taxes: Map<string, LineTax>,
): EntryTax[] {
  return (step.taxes ?? []).map(({ code, base, tax, selfAssessed }) => {
    const { account = '', reverseAccount, isWithheld } = taxes.get(code) ?? {};
    return { code, base, tax, selfAssessed, side, currency, account, reverseAccount, isWithheld };
  });
}

/** What a stated tax puts on each account. */
export function codedFiguresOf(
  own: EntryTax,
): (Pick<TaxItem, 'use' | 'account' | 'base'> & { debit: Quantity })[] {
  const { side, account, reverseAccount = '', base, tax, selfAssessed = '0' } = own;
  const first = {
    use: useOf(side, own.isWithheld),
    account,
    base,
    debit: side === 'sale' ? negate(tax) : tax,
  };
  return isZero(selfAssessed)
    ? [first]
    : [first, { use: 'output-tax', account: reverseAccount, base: '0', debit: negate(selfAssessed) }];
}

export function figuresOf(
  { use, currency, base }: Pick<TaxItem, 'use' | 'currency' | 'base'>,
  debit: Quantity,
): Pick<TaxItem, 'base' | 'tax'> {
  const minor = new Minor(currency);
  return { base: minor.shown(base), tax: minor.shown(isLiability(use) ? negate(debit) : debit) };
}

/** For tax that has no code to say it. */
export const sideOfUse = (use: TaxAccountUse): Side =>
  isLiability(use) !== use.startsWith('withheld') ? 'sale' : 'purchase';

const inOrder = (a: Pick<Found, 'date' | 'position'>, b: Pick<Found, 'date' | 'position'>): number =>
  compareText(a.date, b.date) || a.position - b.position;

export class ItemFinder {
  private readonly found: Found[] = [];
  private readonly actions: Action[] = [];
  private readonly stepsByEntry = new Map<string, Action>();
  private readonly seen = new Set<string>();

  constructor(
    readonly accounts: TaxAccounts,
    private readonly to: IsoDate,
  ) {}

  addDocument(document: Trade | CreditNote): void {
    const { id, side } = document;
    const taxes = taxesByCode(document);
    if (document.history.length > 0) for (const tax of taxes.values()) this.accounts.addLineTax(tax, side);
    const named = namedAccountsOf(document);
    for (const step of document.history.filter(({ date }) => date <= this.to)) {
      const action: Action = {
        date: step.date,
        description: describe(document, step),
        document: id,
        entries: step.entries,
        // A step of an earlier release has no position, and comes before every return.
        position: (step.after ?? 0) + 1,
        rest: new Map(),
        named,
      };
      this.actions.push(action);
      for (const entry of step.entries) this.stepsByEntry.set(entry, action);
      for (const tax of taxesOfStep(document, step, taxes)) this.addCoded(action, tax);
    }
  }

  addEntry(posted: BookEntry): void {
    const { id, position, entry } = posted;
    if (this.seen.has(id)) return;
    this.seen.add(id);
    const step = this.stepsByEntry.get(id);
    const byDate = new Map<IsoDate, Action>();
    const actionOn = (date: IsoDate): Action => {
      const { description, document } = entry;
      const known = step ?? byDate.get(date);
      const action: Action = known ?? {
        date,
        description,
        document,
        entries: [id],
        position,
        rest: new Map(),
      };
      if (known === undefined) this.actions.push(action);
      byDate.set(date, action);
      action.posted ??= posted;
      return action;
    };
    for (const tax of entry.taxes ?? []) this.addCoded(actionOn(entry.date), tax);
    for (const posting of entry.postings) {
      const date = postingDate(entry, posting);
      const { commodity, quantity } = weightOf(posting);
      if (date <= this.to && this.accounts.has(posting.account))
        addTo(actionOn(date).rest, `${posting.account}\t${commodity}`, quantity);
    }
  }

  finish(): Found[] {
    /** By entry or document, so that what undoes a posting is of the same type. */
    const types = new Map<string, TaxItemType>();
    const waiting = this.actions.filter(({ rest }) => ![...rest.values()].every(isZero));
    for (const action of waiting) action.position = action.posted?.position ?? action.position;
    for (const action of waiting.sort(inOrder))
      for (const [key, debit] of action.rest) {
        if (isZero(debit)) continue;
        const [account = '', currency = ''] = key.split('\t');
        const entry = action.posted?.entry;
        const use = entry ? this.accounts.useIn(entry, account, debit) : this.accounts.mainUseOf(account);
        const type = this.typeOfRest(action, account, types);
        this.add(action, { type, use, side: sideOfUse(use), account, currency, base: '0' }, debit);
      }
    return this.found.sort(inOrder);
  }

  private typeOfRest(
    { posted, named, document }: Action,
    account: string,
    types: Map<string, TaxItemType>,
  ): TaxItemType {
    if (named !== undefined && !named.has(account))
      return isPending(this.accounts.mainUseOf(account)) ? 'coded' : 'unexplained';
    if (posted === undefined) return 'unexplained';
    // The entries of a bank import share its id, and have nothing else in common.
    const owner = document === undefined || kindNameOf(document) === 'import-job' ? undefined : document;
    const key = owner ?? posted.entry.reverses ?? posted.id;
    const type = types.get(key) ?? this.typeOfEntry(posted.entry);
    types.set(key, type);
    return type;
  }

  private typeOfEntry(entry: Entry): TaxItemType {
    if (entry.kind === 'opening' || entry.kind === 'closing') return 'opening';
    return entry.taxes === undefined && this.accounts.isReturn(entry) ? 'return' : 'uncoded';
  }

  private addCoded(action: Action, own: EntryTax): void {
    const { code, side, currency } = own;
    for (const { use, account, base, debit } of codedFiguresOf(own)) {
      this.add(action, { type: 'coded', use, side, code, account, currency, base }, debit);
      addTo(action.rest, `${account}\t${currency}`, negate(debit));
    }
  }

  private add(
    { date, description, document, entries, position, named }: Action,
    item: Pick<TaxItem, 'type' | 'use' | 'side' | 'code' | 'account' | 'currency' | 'base'>,
    debit: Quantity,
  ): void {
    const [figures, isOfStep] = [figuresOf(item, debit), named !== undefined];
    this.found.push({ date, ...item, ...figures, description, document, entries, position, isOfStep });
  }
}

function describe(document: Trade | CreditNote, { action, byNumber }: HistoryStep): string {
  const what =
    action === 'approve' ? '' : `: ${[action.replaceAll('-', ' '), byNumber].filter(Boolean).join(' ')}`;
  return `${nameOf(document)}, ${document.partyName}${what}`;
}
