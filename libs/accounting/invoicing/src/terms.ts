/** What a caller may set on an invoice or bill. */
import type { IsoDate } from '@counterfoil/calendar';
import { refuse, type Method, type Role } from '@counterfoil/ledger';
import { isZero, subtract, type Quantity } from '@counterfoil/money';
import {
  bills,
  referenceIndex,
  tradeDetailNames,
  type LineInput,
  type Priced,
  type Trade,
  type TradeDetails,
} from '@counterfoil/open-items';
import { bindContract } from '@counterfoil/orders';
import { partiesOn } from '@counterfoil/parties';
import {
  accountOr,
  activeMaster,
  annotate,
  currenciesOf,
  isLive,
  nameOf,
  type Annotated,
  type Dated,
  type Side,
  type UnitOfWork,
} from '@counterfoil/records';
import { checkFraction } from '@counterfoil/tax';
import { completeLines, stateTax, type StatedTaxInput } from './pricing';

export interface TradeInput
  extends
    Annotated,
    Dated,
    TradeDetails,
    StatedTaxInput,
    Pick<Priced, 'pricesIncludeTax' | 'discount' | 'discountPercent'> {
  party?: string;
  terms?: string;
  dueDate?: IsoDate;
  method?: Method;
  progress?: Quantity;
  currency?: string;
  rate?: Quantity;
  contract?: string;
  accounts?: Partial<Trade['accounts']>;
  lines?: LineInput[];
  /** Takes a bill although the vendor has another with its reference, or its stated tax is far from its rate. */
  force?: boolean;
  /** Submits and approves it at once, on its date. */
  approve?: boolean;
  /** With `approve`, the day on which a bill is posted, if that is not its own date. */
  postingDate?: IsoDate;
}

const accountRoles: Record<Side, [keyof Trade['accounts'], Role][]> = {
  sale: [
    ['cash', 'cash'],
    ['control', 'receivables'],
    ['deferred', 'deferred-revenue'],
  ],
  purchase: [
    ['cash', 'cash'],
    ['control', 'payables'],
    ['deferred', 'prepaid'],
  ],
};

/** A new invoice takes the book's terms and note, where it gives none. */
export function withBookDefaults({ catalog }: UnitOfWork, input: TradeInput): TradeInput {
  const { defaultTerms, defaultNote } = catalog.settings ?? {};
  return Object.assign({}, input, {
    terms: input.terms ?? (input.dueDate === undefined ? defaultTerms : undefined),
    notes: input.notes ?? defaultNote,
  });
}

export function amend(work: UnitOfWork, trade: Trade, input: TradeInput): void {
  const { catalog } = work;
  const { side } = trade;
  annotate(trade, input);
  const contract = input.contract === undefined ? undefined : bindContract(work, input.contract);
  trade.contract = contract?.id ?? trade.contract;
  const named = input.party ?? (side === 'sale' ? contract?.party : undefined) ?? trade.party;
  if (named === '') refuse('invalid_request', 'it is required', 'party');
  const party =
    (input.party ?? input.lines ?? contract)
      ? activeMaster(work, partiesOn(side), named, 'party')
      : undefined;
  if (party !== undefined) {
    if (side === 'sale' && trade.contract !== undefined && (contract?.party ?? trade.party) !== party.id)
      refuse('wrong_party', "an invoice under a contract goes to the contract's customer", 'party');
    [trade.party, trade.partyName] = [party.id, party.name];
  }
  if (input.currency !== undefined && input.currency !== trade.currency)
    Object.assign(trade, currenciesOf(work, input.currency), { rate: undefined });
  if (input.terms !== undefined && input.dueDate !== undefined)
    refuse('invalid_request', 'give terms or dueDate, not both', 'dueDate');
  if (input.terms ?? input.dueDate) [trade.terms, trade.dueDate] = [input.terms, input.dueDate];
  if (input.discount ?? input.discountPercent)
    [trade.discount, trade.discountPercent] = [input.discount, input.discountPercent];
  for (const field of [...tradeDetailNames, 'method', 'progress', 'rate', 'pricesIncludeTax'] as const)
    if (input[field] !== undefined) Reflect.set(trade, field, input[field]);
  checkFraction(trade.progress, 'progress');
  if (trade.method === 'cash' && !isZero(subtract(trade.progress, '1')))
    refuse(
      'cash_method',
      'under the cash method a document is earned as it is paid, and has no progress',
      'progress',
    );
  for (const [use, role] of accountRoles[side])
    if (input.accounts?.[use] !== undefined || trade.accounts[use] === '')
      trade.accounts[use] = accountOr(catalog, input.accounts?.[use], `accounts.${use}`, role);
  if (input.lines !== undefined) trade.lines = completeLines(work, side, input.lines, party?.taxCode);
  stateTax(trade, input);
  if (side === 'purchase' && (input.reference ?? input.party) !== undefined && !input.force)
    checkReference(work, trade);
}

export function checkReference(work: UnitOfWork, { id, party, partyName, reference }: Trade): void {
  if (reference === undefined) return;
  const index = referenceIndex(party, reference);
  const other = work
    .listed(bills, index)
    .find(
      (bill) => bill.id !== id && isLive(bill) && referenceIndex(bill.party, bill.reference ?? '') === index,
    );
  if (other !== undefined)
    refuse(
      'duplicate_document',
      `${nameOf(other)} is already the bill ${reference} from ${partyName}; set force to take another`,
      'reference',
    );
}
