/**
 * Turns parsed transactions into final entries: balance assignments, balancing, automated postings and
 * assertions. Ledger does this in the order of the file, and hledger in the order of dates.
 */
import { tagNamed } from '@counterfoil/expressions';
import { accountType, balancingRules, completePostings, postingDate } from '@counterfoil/ledger';
import type { Completion, Entry, Posting, PostingDraft } from '@counterfoil/ledger';
import { decimalPlaces, withPlaces } from '@counterfoil/money';
import { compareText, InputError } from '@counterfoil/text';
import type { AutoPostings } from './auto-postings';
import { automatedPostings } from './automation';
import { checkEntry, valuationOf } from './checks';
import type { Context, Transaction } from './context';
import { isPriced, matchConversions } from './conversions';
import type { JournalItem } from './journal';
import { LineError, type Problems } from './problems';
import type { RunningBalances } from './running-balances';

const isAssignment = ({ amount, assertion }: PostingDraft): boolean =>
  amount === undefined && assertion !== undefined;

/** The most decimals that the postings write a commodity with, which is how finely hledger 1.50 balances it. */
function placesIn(drafts: PostingDraft[], commodity: string): number | undefined {
  const places = drafts.flatMap(({ amount }) =>
    amount?.commodity === commodity ? decimalPlaces(amount.quantity) : [],
  );
  return places.length === 0 ? undefined : places.reduce((most, count) => Math.max(most, count));
}

export class Settler {
  private readonly balances: RunningBalances;
  private auto: AutoPostings | undefined;
  private readonly conversionAccounts = new Map<string, boolean>();
  private readonly byUuid = new Map<string, { entry: Entry; deferred: Posting[] }>();

  constructor(
    private readonly context: Context,
    private readonly problems: Problems,
  ) {
    this.balances = context.balances;
  }

  /** Settles a transaction at its place in the file. Undefined if it repeats an earlier one's UUID. */
  settleNow(transaction: Transaction): Entry | undefined {
    const { draft } = transaction;
    const { context } = this;
    const written = draft.postings;
    const entry = this.complete(
      transaction,
      written.some(({ assertion }) => assertion) ? this.assign(transaction) : written,
    );
    const uuid = context.dialect === 'ledger' ? tagNamed(entry, 'UUID') : undefined;
    if (uuid !== undefined && this.isRepeat(uuid, entry)) return undefined;
    const deferred =
      context.deferred.size === 0
        ? []
        : entry.postings.filter((_, index) => context.deferred.delete(written[index] ?? entry));
    for (const posting of entry.postings) {
      if (!deferred.includes(posting)) this.balances.add(posting);
      if (context.dialect === 'ledger' && (posting.cost ?? posting.lot?.price) !== undefined)
        context.commodities.withLots[posting.lot?.fixed ? 'fixed' : 'floating'].add(posting.amount.commodity);
      const valuation = valuationOf(entry, posting, context);
      if (valuation !== undefined) posting.lot = { valuation, ...posting.lot };
    }
    if (uuid !== undefined) this.byUuid.set(uuid, { entry, deferred });
    checkEntry(entry, context);
    return entry;
  }

  /** Most transactions depend on nothing else in the journal, and need not wait for its end. */
  settleIfPlain({ draft }: Transaction): Entry | undefined {
    for (const { assertion, price, totalPrice } of draft.postings)
      if ((assertion ?? price ?? totalPrice) !== undefined) return undefined;
    const completion = completePostings(
      draft.postings,
      balancingRules.hledger,
      this.context.commodities.placesOf,
    );
    return completion.ok ? Object.assign(draft, { postings: completion.postings }) : undefined;
  }

  /**
   * Settles the remaining transactions by date, and gives each with its place in the list. A posting with a date
   * of its own counts on that date.
   */
  *settleByDate(
    items: (JournalItem | Transaction)[],
    auto?: AutoPostings,
  ): Generator<[index: number, Entry]> {
    this.auto = auto;
    this.conversionAccounts.clear();
    const hasAssertions = items.some(
      (item) => 'draft' in item && item.draft.postings.some(({ assertion }) => assertion),
    );
    const steps: { date: string; index: number; posting?: Posting }[] = [];
    for (const [index, item] of items.entries()) {
      let entry = 'draft' in item || item.kind !== 'entry' || !hasAssertions ? undefined : item.data;
      if ('draft' in item && item.draft.postings.some(isAssignment)) {
        this.attempt(item, () => this.checkAssignments(item.draft.postings));
        steps.push({ date: item.draft.date, index });
      } else if ('draft' in item) {
        entry = this.attempt(item, () => this.complete(item, item.draft.postings));
        if (entry !== undefined) yield [index, entry];
      }
      if (entry !== undefined && hasAssertions)
        for (const posting of entry.postings)
          steps.push({ date: postingDate(entry, posting), index, posting });
    }
    // An entry that does not balance would make every later assertion fail too.
    this.problems.throwIfAny();
    for (const { index, posting } of steps.sort((a, b) => compareText(a.date, b.date))) {
      const item = items[index];
      if (posting !== undefined) this.balances.add(posting);
      if (item === undefined || !('draft' in item)) continue;
      if (posting !== undefined) this.attempt(item, () => this.assert(posting, item));
      const entry = posting ? undefined : this.attempt(item, () => this.settleNow(item));
      if (entry !== undefined) yield [index, entry];
      this.problems.throwIfAny();
    }
  }

  /** A periodic transaction's assignments stand at zero until a forecast gives them a day. */
  balancePlanned(drafts: PostingDraft[]): Posting[] {
    if (!drafts.some(isAssignment)) return this.balance(drafts);
    const planned = drafts.map((draft): PostingDraft =>
      isAssignment(draft)
        ? { ...draft, amount: { quantity: '0', commodity: draft.assertion?.commodity ?? '' }, assigned: true }
        : draft,
    );
    // Until that day, nobody can tell whether the amounts that are written balance.
    return planned.every(({ amount }) => amount) ? (planned as Posting[]) : this.balance(planned);
  }

  /** Completes postings without touching any account's balance. */
  private balance(drafts: PostingDraft[]): Posting[] {
    const { dialect, commodities } = this.context;
    if (
      dialect === 'ledger' &&
      drafts.some(({ kind, amount }) => kind === 'virtual' && amount === undefined)
    ) {
      throw new InputError('a virtual posting in parentheses needs an amount');
    }
    const { isForReport, balancing } = this.context.settings;
    const rules = isForReport ? { ...balancingRules[dialect], asDisplayed: true } : balancingRules[dialect];
    const matched =
      drafts.length > 2 && drafts.some(isPriced) ? matchConversions(drafts, this.isConversion) : drafts;
    // Ledger would count the exchange twice.
    if (matched !== drafts) this.context.noteHledgerSyntax(true);
    const postings = dialect === 'hledger' ? matched : drafts;
    const byOwnPlaces = (): Completion =>
      completePostings(postings, rules, (commodity) => placesIn(drafts, commodity));
    let completion =
      balancing === 'exact' ? byOwnPlaces() : completePostings(postings, rules, commodities.placesOf);
    if (!completion.ok && isForReport && balancing === undefined) completion = byOwnPlaces();
    if (!completion.ok) throw new InputError(completion.refusal.detail);
    return completion.postings;
  }

  private readonly isConversion = (account: string): boolean => {
    const { declared } = this.context.accounts;
    let isConversion = this.conversionAccounts.get(account);
    if (isConversion === undefined) {
      isConversion = accountType(account, (name) => declared.get(name)) === 'conversion';
      this.conversionAccounts.set(account, isConversion);
    }
    return isConversion;
  };

  private checkAssignments(drafts: PostingDraft[]): void {
    for (const { account, date } of drafts.filter(isAssignment)) {
      if (date !== undefined) throw new InputError('a balance assignment cannot have a date of its own');
      if (this.auto?.postsTo(account))
        throw new InputError(`${account} gets auto postings, so it cannot have a balance assignment`);
    }
  }

  /** Two files may both hold one transfer, marked by its UUID. It counts once. */
  private isRepeat(uuid: string, entry: Entry): boolean {
    const first = this.byUuid.get(uuid);
    if (first === undefined) return false;
    const essence = ({ postings }: Entry): string =>
      postings
        .map(({ account, amount }) => `${account} ${withPlaces(amount.quantity, 0)} ${amount.commodity}`)
        .sort()
        .join();
    if (essence(first.entry) !== essence(entry))
      throw new InputError('an earlier transaction has this UUID but other postings');
    for (const posting of first.deferred.splice(0)) this.balances.add(posting);
    return true;
  }

  /** Gives each assignment its amount and checks each assertion, leaving the balances as they were. */
  private assign(transaction: Transaction): PostingDraft[] {
    const drafts: PostingDraft[] = [];
    try {
      for (const draft of transaction.draft.postings) {
        for (const part of isAssignment(draft) ? this.balances.assigned(draft) : [draft]) {
          drafts.push(part);
          this.balances.add(part);
        }
        // After an earlier fault the balances are unknown.
        if (draft.amount !== undefined && this.problems.isEmpty) this.assert(draft, transaction);
      }
    } finally {
      for (const draft of drafts) this.balances.remove(draft);
    }
    return drafts;
  }

  private assert(posting: PostingDraft, { draft, postingLines, line, isUnchecked }: Transaction): void {
    const failure =
      (this.context.settings.skipsAssertions ?? isUnchecked)
        ? undefined
        : this.balances.describeFailure(posting);
    if (failure === undefined) return;
    const index = draft.postings.findIndex(({ assertion }) => assertion === posting.assertion);
    throw new LineError(postingLines[index] ?? line, failure);
  }

  private complete({ draft }: Transaction, drafts: PostingDraft[]): Entry {
    // The draft becomes the entry: copying each of them would cost a large journal dearly.
    const entry = draft as Entry;
    entry.postings = this.balance(drafts);
    if (this.auto !== undefined) return this.auto.apply(entry);
    if (this.context.rules.length === 0) return entry;
    const added = automatedPostings(entry, this.context);
    if (added.length === 0) return entry;
    try {
      // The entry already balances, so what is added must balance by itself.
      return { ...entry, postings: [...entry.postings, ...this.balance(added)] };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`with its automated postings, ${error.message}`);
    }
  }

  private attempt<Result>(transaction: Transaction, work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      this.problems.add(error, transaction, transaction.lastLine);
      return undefined;
    }
  }
}
