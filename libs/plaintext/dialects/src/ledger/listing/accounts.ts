/** A listing summed into an account tree. */
import { earlierOf, laterOf, type IsoDate } from '@counterfoil/calendar';
import {
  dateOrNothing,
  everything,
  matchesAccount,
  momentValue,
  needsPostings,
  Subject,
  Tally,
  type Filter,
  type Scope,
  type Value,
} from '@counterfoil/expressions';
import { accountDepth, parentAccount, postingStatus } from '@counterfoil/ledger';
import { holdingOfSeries, matchingTotals } from '@counterfoil/reports';
import { compareText, Pattern } from '@counterfoil/text';
import type { Measured } from './figures';
import { dateOfLine, type Line, type Pages } from './line';
import type { Listing } from './listing';
import { selectedLines } from './selection';
import { sortedBy } from './sorting';

interface Dates {
  earliest?: IsoDate;
  latest?: IsoDate;
  latest_cleared?: IsoDate;
  earliest_checkin?: string;
  latest_checkout?: string;
}

/** The root has the empty name, and its total is the report's. */
export class AccountRow implements Measured {
  readonly children: AccountRow[] = [];
  readonly dates: Dates = {};
  readonly isFinal = false;
  /** The postings to the account itself, and with its sub-accounts. */
  ownCount = 0;
  count = 0;
  isLatestCheckoutCleared = false;
  isShown = false;
  /** How many branches under it have something shown. */
  shownBranches = 0;
  private readonly own = new Tally();
  private readonly all = new Tally();

  constructor(
    readonly account: string,
    readonly parent: AccountRow | undefined,
    private readonly tree: AccountTree,
  ) {}

  get baseName(): string {
    return this.account.slice(this.account.lastIndexOf(':') + 1);
  }

  /** The ancestors that have a line of their own, nearest first. */
  get shownAncestors(): AccountRow[] {
    const above = this.parent?.shownAncestors ?? [];
    return this.parent?.parent && (this.parent.isShown || this.parent.shownBranches > 1)
      ? [this.parent, ...above]
      : above;
  }

  /** A parent with nothing of its own and a single branch has no line; its name goes in front of the branch's. */
  get partialName(): string {
    const [nearest] = this.shownAncestors;
    return this.account.slice(nearest === undefined ? 0 : nearest.account.length + 1);
  }

  add(value: Value, count: number): void {
    this.own.add(value);
    this.ownCount += count;
  }

  /** Adds up the sub-accounts, once all postings are in. */
  close(): void {
    this.children.sort((a, b) => compareText(a.baseName, b.baseName));
    this.all.add(this.own.value);
    this.count = this.ownCount;
    for (const child of this.children) {
      child.close();
      this.all.add(child.total());
      this.count += child.count;
    }
  }

  amount(): Value {
    return this.own.value;
  }

  total(): Value {
    return this.all.value;
  }

  moment(): string {
    return this.tree.listing.spec.terminus;
  }

  readonly parentTotal = (): Value => this.parent?.total() ?? null;

  get scope(): Scope {
    return this.tree.listing.figures.scopeOf(this);
  }

  get subject(): Subject {
    return new Subject(this.account, (name, args) => this.scope.resolve?.(name, args));
  }

  resolve(name: string, args: Value[]): Value | undefined {
    if (name.startsWith('earliest') || name.startsWith('latest')) {
      if (name === 'latest_checkout_cleared') return this.isLatestCheckoutCleared;
      const when = this.dates[name as keyof Dates];
      return name.includes('check') ? momentValue(when) : dateOrNothing(when);
    }
    return accountNames.get(name)?.(this, args, this.tree);
  }
}

type AccountVariable = (row: AccountRow, args: Value[], tree: AccountTree) => Value | undefined;

const accountNames = new Map<string, AccountVariable>(
  (
    [
      [['amount', 'a'], (row) => row.amount()],
      [['total', 'O'], (row) => row.total()],
      [
        ['account', 'display_account'],
        (row, [wanted], tree) => (wanted === undefined ? row.subject : (tree.find(wanted)?.subject ?? null)),
      ],
      [['account_base'], (row) => row.baseName],
      [['partial_account'], (row, [isFlat]) => (isFlat ? row.account : row.partialName)],
      [['depth', 'l'], (row) => BigInt(row.parent ? accountDepth(row.account) : 0)],
      [['depth_parent'], (row) => BigInt(row.shownAncestors.length)],
      [['depth_spacer'], (row) => '  '.repeat(row.shownAncestors.length)],
      [['count', 'N'], (row) => BigInt(row.count)],
      [['subcount', 'n'], (row) => BigInt(row.ownCount)],
      [['parent'], (row) => row.parent?.subject ?? null],
      [['note'], (row, _, tree) => tree.listing.source.catalog.get('account', row.account)?.note ?? null],
      [['date', 'd'], (row) => dateOrNothing(row.moment().slice(0, 10))],
      [['is_account'], () => true],
      [['post'], () => false],
    ] satisfies [string[], AccountVariable][]
  ).flatMap(([names, variable]) => names.map((name): [string, AccountVariable] => [name, variable])),
);

export class AccountTree {
  readonly root: AccountRow = new AccountRow('', undefined, this);
  private readonly rows = new Map<string, AccountRow>();

  private constructor(readonly listing: Listing) {}

  /** From period totals where nothing needs single postings, so that its cost does not grow with history. */
  static async of(listing: Listing, selected?: Pages): Promise<AccountTree> {
    const tree = new AccountTree(listing);
    if (selected === undefined && isAnsweredByTotals(listing)) await tree.addTotals();
    else {
      for await (const page of listing.forAccounts(selected)) {
        for (const line of page) tree.rowFor(line.posting.account).add(listing.figures.counted(line), 1);
      }
    }
    if (listing.spec.needsDates) {
      const all = selectedLines(listing.source, { ...listing.spec, filter: everything, range: {} });
      for await (const page of all) for (const line of page) tree.noteDates(line);
    }
    tree.root.close();
    return tree;
  }

  find(wanted: Value): AccountRow | undefined {
    if (wanted instanceof Pattern) return this.inOrder(this.root).find(({ account }) => wanted.test(account));
    return this.rows.get(this.listing.figures.environment.display.text(wanted));
  }

  /** The accounts that get a line, in order. */
  shown(isFlat: boolean): AccountRow[] {
    const { sort } = this.listing.spec;
    const sorted = (rows: AccountRow[]): AccountRow[] =>
      sort ? sortedBy(rows, sort.by, ({ scope }) => scope) : rows;
    this.mark(this.root, isFlat);
    const rows = isFlat ? sorted(this.inOrder(this.root)) : this.inOrder(this.root, sorted);
    return rows.filter(({ isShown }) => isShown);
  }

  private inOrder(row: AccountRow, arrange = (rows: AccountRow[]): AccountRow[] => rows): AccountRow[] {
    return arrange(row.children).flatMap((child) => [child, ...this.inOrder(child, arrange)]);
  }

  /** Returns whether anything in the branch is shown. */
  private mark(row: AccountRow, isFlat: boolean): boolean {
    const { figures, spec } = this.listing;
    row.shownBranches = row.children.filter((child) => this.mark(child, isFlat)).length;
    const passes = (filter: Filter | undefined): boolean =>
      filter === undefined || matchesAccount(filter, row.account, () => row.scope);
    const isWorthALine = (): boolean =>
      accountDepth(row.account) <= (spec.depth ?? Infinity) &&
      (spec.showsEmpty === true || figures.environment.display.isTrue(figures.shown('displayTotal', row))) &&
      passes(spec.show);
    if (row.parent === undefined) return false;
    if (isFlat) row.isShown = row.ownCount > 0 && isWorthALine();
    else
      row.isShown =
        row.shownBranches > 1 || ((row.shownBranches === 0 || row.ownCount > 0) && isWorthALine());
    return row.isShown || row.shownBranches > 0;
  }

  private rowFor(account: string): AccountRow {
    let row = this.rows.get(account);
    if (row === undefined) {
      const parentName = parentAccount(account);
      const parent = parentName === undefined ? this.root : this.rowFor(parentName);
      this.rows.set(account, (row = new AccountRow(account, parent, this)));
      parent.children.push(row);
    }
    return row;
  }

  private noteDates(line: Line): void {
    const { entry, posting } = line;
    const row = this.rows.get(posting.account);
    if (row === undefined) return;
    const { dates } = row;
    const date = dateOfLine(line);
    const isCleared = postingStatus(entry, posting) === 'cleared';
    dates.earliest = earlierOf(date, dates.earliest);
    dates.latest = laterOf(date, dates.latest);
    if (isCleared) dates.latest_cleared = laterOf(date, dates.latest_cleared);
    if (posting.clock === undefined) return;
    dates.earliest_checkin = earlierOf(posting.clock.in, dates.earliest_checkin);
    dates.latest_checkout = laterOf(posting.clock.out, dates.latest_checkout);
    if (dates.latest_checkout === posting.clock.out) row.isLatestCheckoutCleared = isCleared;
  }

  private async addTotals(): Promise<void> {
    const { source, spec } = this.listing;
    const [totals = []] = await matchingTotals(source, spec.filter, [spec.range]);
    for (const { series, count, quantity, cost } of totals) {
      const { costCommodity, commodity, account } = series;
      const amount = spec.needsPrices
        ? holdingOfSeries(series, quantity.quantity)
        : { quantity: quantity.quantity, commodity };
      const isAtCost = spec.basis === 'cost' && costCommodity !== undefined;
      this.rowFor(account).add(
        isAtCost ? { quantity: cost.quantity, commodity: costCommodity } : amount,
        count,
      );
    }
  }
}

function isAnsweredByTotals({ spec }: Listing): boolean {
  const needingLines = [
    'usesAuxDates',
    'accountPrefix',
    'isAnonymous',
    'budget',
    'forecast',
    'injected',
    'related',
    'relabel',
    'periods',
    'grouping',
    'only',
    'unrealized',
  ] as const;
  return (
    !needingLines.some((name) => spec[name]) &&
    !spec.needsDetail &&
    !needsPostings(spec.filter) &&
    (spec.basis === 'amount' || spec.basis === 'cost') &&
    spec.steps.every(({ type }) => !['historical', 'immediate', 'unround'].includes(type))
  );
}
