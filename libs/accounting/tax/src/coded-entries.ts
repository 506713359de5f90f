/**
 * Tax codes on the postings of a plain entry. Tax that the entry posts itself is kept as written. Otherwise it
 * is taken out of the coded amounts if the entry balances without it, and added to them if it does not.
 */
import {
  attempt,
  completeDrafts,
  refuse,
  roleOf,
  rootOf,
  weightOf,
  withAccountNames,
  within,
  type Catalog,
  type Command,
  type EntryDraft,
  type EntryTax,
  type PostingDraft,
} from '@counterfoil/ledger';
import {
  absolute,
  add,
  isNegative,
  isZero,
  multiply,
  negate,
  subtract,
  type Amount,
  type Quantity,
} from '@counterfoil/money';
import type { LineTax } from '@counterfoil/open-items';
import {
  activeMaster,
  at,
  equals,
  exceeds,
  Minor,
  sides,
  sum,
  type Side,
  type UnitOfWork,
} from '@counterfoil/records';
import { asDebit, assessAmounts, debitsOf, entryTax, taxOfCode } from './coded-amounts';
import { isWithinRounding } from './stated-tax';
import { taxAccountOf, taxCodes, type TaxCode } from './tax-codes';

const isCoded = ({ taxCode }: PostingDraft): boolean => taxCode !== undefined;

/** Whether a command needs `withTaxes`, and so the book's tax codes. */
export function hasTaxCodes(command: Command): boolean {
  const has = ({ postings }: { postings: PostingDraft[] }): boolean => postings.some(isCoded);
  if ('entry' in command) return has(command.entry);
  if (command.type === 'PostBatch') return command.entries.some(has);
  if (command.type === 'CommitBatch') return command.batch.entries.some(has);
  return command.type === 'SetBudget' && has(command);
}

export function withTaxes(work: UnitOfWork, command: Command): Command {
  const taxed = (entries: EntryDraft[]): EntryDraft[] => {
    work.needRecords(
      taxCodes,
      new Set(entries.flatMap(({ postings }) => postings.map(({ taxCode }) => taxCode))),
    );
    return entries.map((entry, index) => within('entries', index, () => taxedEntry(work, entry)));
  };
  if ('entry' in command) return { ...command, entry: taxedEntry(work, command.entry) };
  if (command.type === 'PostBatch') return { ...command, entries: taxed(command.entries) };
  if (command.type === 'CommitBatch')
    return { ...command, batch: { ...command.batch, entries: taxed(command.batch.entries) } };
  return command.type === 'SetBudget'
    ? refuse('invalid_request', 'a budget takes no tax codes', 'postings')
    : command;
}

/** A posting with what it weighs in the entry, debit positive. */
interface Weighed {
  posting: PostingDraft;
  field: string;
  value: Quantity;
  currency: string;
}

/** The postings of one code on one side. */
interface Group {
  code: TaxCode;
  side: Side;
  usual: LineTax;
  field: string;
  bases: Weighed[];
  /** The postings that are its tax. */
  written: Weighed[];
}

/** The entry with its tax postings, and with the figures that the tax report reads. */
export function taxedEntry(work: UnitOfWork, given: EntryDraft): EntryDraft {
  if (!given.postings.some(isCoded)) return given;
  const { catalog } = work;
  const draft = withAccountNames(given, catalog);
  const postings = draft.postings.map((posting) => ({ ...posting }));
  const all = weighed(postings, catalog);
  const groups = groupsOf(work, draft, all);
  const minor = currencyOf(groups);
  checkMoneyMoves(groups, postings, catalog);
  const balances =
    postings.every(({ amount }) => amount) && attempt(() => completeDrafts(postings, catalog)).ok;
  const isUncoded = (account: string | undefined): Weighed[] =>
    all.filter(({ posting }) => posting.account === account && !isCoded(posting));
  const taxes: EntryTax[] = [];
  const sharing = new Map<string, EntryTax[]>();
  for (const group of groups) {
    const { usual, written, side } = group;
    const shared = isUncoded(usual.account);
    if (written.length > 0 || shared.length > 0) {
      const tax = writtenTax(group, all, minor, groups.length === 1);
      taxes.push(tax);
      if (written.length === 0) sharing.set(usual.account, [...(sharing.get(usual.account) ?? []), tax]);
      continue;
    }
    const { kept, tax } = assessAmounts(work, {
      ...group,
      date: draft.date,
      minor,
      amounts: group.bases.map(({ value }) => asDebit(side, value)),
      includesTax: balances || group.bases.some(({ posting }) => posting.amount === undefined),
    });
    for (const [index, base] of group.bases.entries()) setAmount(base, asDebit(side, at(kept, index)), minor);
    for (const { account, value } of debitsOf(tax))
      postings.push({ account, amount: { quantity: value, commodity: minor.currency }, taxCode: tax.code });
    taxes.push(tax);
  }
  for (const [account, own] of sharing) takeUncoded(own, isUncoded(account), isUncoded, minor);
  return { ...draft, postings, taxes };
}

function weighed(postings: PostingDraft[], catalog: Catalog): Weighed[] {
  const isComplete = postings.every(({ amount }) => amount !== undefined);
  const inferred = isComplete ? [] : completeDrafts(postings, catalog).filter((own) => own.amountInferred);
  return postings.flatMap((posting, index): Weighed[] => {
    const field = `postings[${index}].taxCode`;
    if (posting.kind !== undefined)
      return isCoded(posting) ? refuse('virtual_posting', 'a virtual posting takes no tax code', field) : [];
    const weights: Amount[] =
      posting.amount === undefined
        ? inferred.filter(({ account }) => account === posting.account).map(weightOf)
        : [weightAlone(posting, posting.amount, catalog)];
    if (weights.length !== 1 && isCoded(posting))
      refuse('amount_missing', 'a posting with a tax code needs one amount', `postings[${index}].amount`);
    return weights.map(({ quantity: value, commodity: currency }) => ({ posting, field, value, currency }));
  });
}

function weightAlone(posting: PostingDraft, amount: Amount, catalog: Catalog): Amount {
  if ((posting.price ?? posting.totalPrice ?? posting.lot) === undefined) return amount;
  const [own] = completeDrafts([posting, { account: posting.account }], catalog);
  return own ? weightOf(own) : amount;
}

function groupsOf(work: UnitOfWork, { date, kind }: EntryDraft, all: Weighed[]): Group[] {
  const { catalog } = work;
  const groups = new Map<string, Group>();
  const coded = all.filter(({ posting }) => isCoded(posting));
  work.needRecords(
    taxCodes,
    coded.map(({ posting }) => posting.taxCode),
  );
  for (const own of coded) {
    const { posting, field } = own;
    if (kind === 'opening') refuse('invalid_request', 'an opening balance takes no tax code', field);
    if ((posting.date ?? date) !== date)
      refuse('invalid_request', "a posting with a tax code has its entry's date", field);
    const code = activeMaster(work, taxCodes, posting.taxCode ?? '', field);
    const accounts = sides.map((side) => taxAccountOf(code, side, catalog));
    const isTax = accounts.includes(posting.account);
    if (!isTax && catalog.get('account', posting.account)?.use?.includes('tax'))
      refuse('wrong_role', `the tax under ${code.id} goes to ${[...new Set(accounts)].join(' or ')}`, field);
    const side = sideOf(own, code, all, catalog);
    const key = `${code.id}\t${side}`;
    const usual = taxOfCode(work, { code, side, date, field });
    const group = groups.get(key) ?? { code, side, usual, field, bases: [], written: [] };
    (isTax ? group.written : group.bases).push(own);
    groups.set(key, group);
  }
  return [...groups.values()];
}

/** By the tax account that the entry uses, if that tells. Otherwise costs and assets are bought, and the rest sold. */
function sideOf(own: Weighed, code: TaxCode, all: Weighed[], catalog: Catalog): Side {
  const [output, input] = sides.map((side) => taxAccountOf(code, side, catalog));
  const { account } = own.posting;
  const uses = (wanted: string | undefined): boolean =>
    all.some(({ posting }) => posting.account === wanted && (posting.taxCode ?? code.id) === code.id);
  const isTax = account === output || account === input;
  if (output !== input) {
    if (code.treatment === 'reverse-charge' && uses(input)) return 'purchase';
    if (isTax) return account === output ? 'sale' : 'purchase';
    if (uses(output) !== uses(input)) return uses(output) ? 'sale' : 'purchase';
  }
  const others = all.filter(({ posting }) => posting.account !== account);
  const base = isTax
    ? (others.find(({ posting }) => posting.taxCode === code.id) ??
      others.find(({ value }) => isNegative(value) === isNegative(own.value)))
    : own;
  const role = base && roleOf(base.posting.account, catalog);
  if (role === undefined) return isNegative(own.value) ? 'sale' : 'purchase';
  return ['assets', 'cost-of-sales', 'expenses'].includes(rootOf(role)) ? 'purchase' : 'sale';
}

function currencyOf(groups: Group[]): Minor {
  const coded = groups.flatMap(({ bases, written }) => [...bases, ...written]);
  const currency = coded[0]?.currency ?? '';
  const other = coded.find((own) => own.currency !== currency);
  if (other !== undefined)
    refuse('wrong_currency', `the other postings with a tax code are in ${currency}`, other.field);
  return new Minor(currency);
}

/** An entry is never paid later, so tax that waited for its payment would wait for ever. */
function checkMoneyMoves(groups: Group[], postings: PostingDraft[], catalog: Catalog): void {
  const waits = groups.find(({ usual }) => usual.pendingAccount !== undefined);
  if (waits === undefined) return;
  const roles = new Set(postings.map(({ account }) => roleOf(account, catalog)));
  if (!(roles.has('cash') || roles.has('credit-line')) || roles.has('receivables') || roles.has('payables'))
    refuse(
      'invalid_tax_code',
      `${waits.code.id} is due on payment, and this entry is not paid from a cash or card account; use an invoice or bill`,
      waits.field,
    );
}

function setAmount({ posting, value, field }: Weighed, kept: Quantity, minor: Minor): void {
  if (equals(value, kept) && posting.amount !== undefined) return;
  if ((posting.price ?? posting.totalPrice ?? posting.lot) !== undefined)
    refuse(
      'invalid_request',
      'an amount with a price cannot be changed by its tax; give the tax a posting',
      field,
    );
  posting.amount = { quantity: minor.shown(kept), commodity: minor.currency };
}

/** The figures of a code whose tax the entry posts itself. Without a posting of its own, what its rate gives. */
function writtenTax(
  { code, side, usual, bases, written, field }: Group,
  all: Weighed[],
  minor: Minor,
  isAlone: boolean,
): EntryTax {
  const on = (account: string | undefined): Quantity =>
    sum(written.filter(({ posting }) => posting.account === account).map(({ value }) => value));
  const percent = usual.isWithheld ? negate(usual.percent ?? '0') : (usual.percent ?? '0');
  const recovered = multiply(percent, side === 'purchase' ? (code.recoverable ?? '1') : '1');
  // Tax that is not got back is part of the amount on its account.
  const netOf = (some: Weighed[]): Quantity =>
    minor.share(
      asDebit(side, sum(some.map(({ value }) => value))),
      '100',
      add('100', subtract(percent, recovered)),
    );
  const taxOn = (base: Quantity): Quantity => minor.share(base, recovered, '100');
  if (written.length === 0) {
    if (usual.perUnit !== undefined)
      refuse(
        'invalid_tax_code',
        `${code.id} is a tax by the unit, so its own posting needs the code too`,
        field,
      );
    const base = netOf(bases);
    const selfAssessed = usual.reverseAccount && minor.share(base, percent, '100');
    return entryTax(usual, side, minor, { base, tax: taxOn(base), selfAssessed });
  }
  const onOneAccount = usual.account === usual.reverseAccount;
  const tax = onOneAccount
    ? sum(written.slice(0, 1).map(({ value }) => value))
    : asDebit(side, on(usual.account));
  const selfAssessed = usual.reverseAccount && subtract(onOneAccount ? tax : '0', on(usual.reverseAccount));
  if (bases.length > 0) return entryTax(usual, side, minor, { base: netOf(bases), tax, selfAssessed });
  // Only the tax names the code. Its base is the rest of its side of the entry if that fits the rate.
  const isBelow = isNegative(on(usual.account)) !== (usual.isWithheld === true);
  const beside = netOf(all.filter((own) => !isCoded(own.posting) && isNegative(own.value) === isBelow));
  const fits = isZero(recovered) || (isAlone && isWithinRounding(tax, taxOn(beside), 1, minor));
  return entryTax(usual, side, minor, {
    base: fits ? beside : minor.share(tax, '100', recovered),
    tax,
    selfAssessed,
  });
}

/** A tax posting without a code is the tax of the entry's codes, of which the largest takes up the rounding. */
function takeUncoded(
  taxes: EntryTax[],
  written: Weighed[],
  uncodedOn: (account: string | undefined) => Weighed[],
  minor: Minor,
): void {
  const [{ posting, field }] = written as [Weighed];
  const posted = sum(written.map(({ value }) => value));
  const debits = taxes.flatMap(debitsOf);
  const expectedOn = (account: string): Quantity =>
    sum(debits.filter((own) => own.account === account).map(({ value }) => value));
  const expected = expectedOn(posting.account);
  if (
    written.some((own) => own.currency !== minor.currency) ||
    !isWithinRounding(posted, expected, taxes.length, minor)
  )
    refuse(
      'totals_mismatch',
      `${posting.account} has ${posted}, but the tax codes give ${expected} ${minor.currency}; if that is right, give this posting its tax code`,
      field,
    );
  const largest = taxes.reduce((most, own) => (exceeds(absolute(own.tax), absolute(most.tax)) ? own : most));
  largest.tax = add(largest.tax, asDebit(largest.side, subtract(posted, expected)));
  for (const own of taxes) {
    const { reverseAccount: account } = own;
    if (account === undefined || account === posting.account || own.selfAssessed === undefined) continue;
    if (uncodedOn(account).length === 0)
      refuse(
        'totals_mismatch',
        `${own.code} is reverse charge, so its tax is also owed in ${account}`,
        field,
      );
  }
}
