/**
 * Turns parsed transactions into final entries: balance assignments, balancing, automated postings and
 * assertions. Ledger does this in the order of the file, and hledger in the order of dates.
 */
import { tagNamed } from '@counterfoil/expressions';
import { balancingRules, completePostings, postingDate } from '@counterfoil/ledger';
import type { Entry, Posting, PostingDraft } from '@counterfoil/ledger';
import { withPlaces, type Amount } from '@counterfoil/money';
import { compareText, InputError } from '@counterfoil/text';
import { automatedPostings } from './automation';
import { checkEntry, valuationOf } from './checks';
import type { Context, Transaction } from './context';
import { LineError, type Problems } from './problems';
import type { RunningBalances } from './running-balances';

const isAssignment = ({ amount, assertion }: PostingDraft): boolean =>
  amount === undefined && assertion !== undefined;

export class Settler {
  private readonly balances: RunningBalances;
  private readonly byUuid = new Map<string, { entry: Entry; deferred: Posting[] }>();

  constructor(
    private readonly context: Context,
    private readonly problems: Problems,
    private readonly automates: boolean,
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
      const valuation = valuationOf(entry, posting, context);
      if (valuation !== undefined) posting.lot = { valuation, ...posting.lot };
    }
    if (uuid !== undefined) this.byUuid.set(uuid, { entry, deferred });
    checkEntry(entry, context);
    return entry;
  }

  /** Settles all transactions by date. A posting with a date of its own counts on that date. */
  *settleByDate(transactions: Transaction[]): Generator<[Transaction, Entry]> {
    const hasAssertions = transactions.some(({ draft }) => draft.postings.some(({ assertion }) => assertion));
    const steps: { date: string; transaction: Transaction; posting?: Posting }[] = [];
    for (const transaction of transactions) {
      const { draft } = transaction;
      if (draft.postings.some(isAssignment)) {
        steps.push({ date: draft.date, transaction });
        continue;
      }
      const entry = this.attempt(transaction, () => this.complete(transaction, draft.postings));
      if (entry === undefined) continue;
      yield [transaction, entry];
      for (const posting of hasAssertions ? entry.postings : []) {
        steps.push({ date: postingDate(entry, posting), transaction, posting });
      }
    }
    // An entry that does not balance would make every later assertion fail too.
    this.problems.throwIfAny();
    for (const { transaction, posting } of steps.sort((a, b) => compareText(a.date, b.date))) {
      if (posting === undefined) {
        const entry = this.attempt(transaction, () => this.settleNow(transaction));
        if (entry !== undefined) yield [transaction, entry];
      } else {
        this.balances.add(posting);
        this.attempt(transaction, () => this.assert(posting, transaction));
      }
      this.problems.throwIfAny();
    }
  }

  /** Completes postings without touching any account's balance. */
  balance(drafts: PostingDraft[]): Posting[] {
    const { dialect, commodities } = this.context;
    if (
      dialect === 'ledger' &&
      drafts.some(({ kind, amount }) => kind === 'virtual' && amount === undefined)
    ) {
      throw new InputError('a virtual posting in parentheses needs an amount');
    }
    const completion = completePostings(drafts, balancingRules[dialect], commodities.placesOf);
    if (!completion.ok) throw new InputError(completion.refusal.detail);
    return completion.postings;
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
        for (const part of isAssignment(draft) ? this.assigned(draft) : [draft]) {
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

  private assigned(draft: PostingDraft): PostingDraft[] {
    const shortfall = this.balances.shortfall(draft);
    const nothing: Amount = { quantity: '0', commodity: draft.assertion?.commodity ?? '' };
    const parts = (shortfall.length > 0 ? shortfall : [nothing]).map((amount): PostingDraft => ({
      ...draft,
      amount,
      assigned: true,
    }));
    for (const earlier of parts.slice(0, -1)) delete earlier.assertion;
    return parts;
  }

  private assert(posting: PostingDraft, { draft, postingLines, line }: Transaction): void {
    const failure = this.context.settings.skipsAssertions
      ? undefined
      : this.balances.describeFailure(posting);
    if (failure === undefined) return;
    const index = draft.postings.findIndex(({ assertion }) => assertion === posting.assertion);
    throw new LineError(postingLines[index] ?? line, failure);
  }

  private complete({ draft }: Transaction, drafts: PostingDraft[]): Entry {
    // The draft becomes the entry: copying each of them would cost a large journal dearly.
    const entry: Entry = Object.assign(draft, { postings: this.balance(drafts) });
    if (!this.automates || this.context.rules.length === 0) return entry;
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
