import { dateOf, dateParts, parseDate, parseFarDate, type IsoDate } from '@counterfoil/calendar';
import { Display, periodContext } from '@counterfoil/expressions';
import type {
  Environment,
  Expression,
  ExpressionContext,
  Filter,
  HostResolver,
  Resolver,
} from '@counterfoil/expressions';
import type { Annotations, Dialect, EntryDraft, PostingDraft, Preamble, Tags } from '@counterfoil/ledger';
import type { Amount } from '@counterfoil/money';
import { InputError, quoted, type Pattern } from '@counterfoil/text';
import { AccountNames } from './accounts';
import { Commodities, type AmountUse } from './commodities';
import { NumberDoubts } from './doubts';
import type { Place } from './journal';
import { RunningBalances } from './running-balances';
import type { ReadSettings } from './settings';

/** A posting of an automated transaction. Its amount may depend on the posting that was matched. */
export interface PostingTemplate {
  draft: PostingDraft;
  expression?: Expression;
  /** The amount multiplies the matched one. */
  isFactor?: boolean;
}

/** Its note and tags are added to each posting that matches. */
export interface AutomationRule extends Annotations {
  query: string;
  filter: Filter;
  templates: PostingTemplate[];
  requirements: Requirement[];
}

/** An `assert` refuses the journal if it does not hold. A `check` only warns. */
export interface Requirement {
  keyword: 'assert' | 'check';
  expression: Expression;
  text: string;
}

/** A transaction that has been parsed but not yet balanced. */
export interface Transaction extends Place {
  lastLine: number;
  draft: EntryDraft;
  /** The line of each posting. */
  postingLines: number[];
  /** Its assertions are kept but not checked. */
  isUnchecked?: true;
}

/** An open `apply` directive. */
export type Application =
  | { type: 'account' }
  | { type: 'tag'; tags: Tags }
  | { type: 'year'; previous: number | undefined }
  | { type: 'fixed'; commodity: string; price: Amount };

export interface ContextOptions {
  today: IsoDate;
  /** Nobody named the dialect, so what the other one would read differently is refused. */
  isGuess: boolean;
  /** Names that the host adds to expressions. */
  resolve?: HostResolver;
}

export interface HledgerSign extends Place {
  /** Ledger's reading cannot be what was meant. Otherwise it stands if hledger refuses the journal. */
  isDecisive: boolean;
}

/** What earlier directives say about the lines that follow. */
export class Context {
  readonly settings: ReadSettings = {};
  readonly preamble: Required<Preamble> = {
    definitions: [],
    options: [],
    accounts: [],
    payees: [],
    commodities: [],
    tags: [],
    rules: [],
  };
  readonly accounts: AccountNames;
  readonly commodities: Commodities;
  readonly balances: RunningBalances;
  readonly environment: Environment;
  readonly rules: AutomationRule[] = [];
  readonly payeeAliases: [Pattern, payee: string][] = [];
  readonly payeesByUuid = new Map<string, string>();
  /** Where a posting to an `Unknown` account goes, by payee. */
  readonly accountsByPayee: [Pattern, account: string][] = [];
  /** The keys of these three are a kind and a name, such as `account Assets:Bank`. */
  readonly declared = new Set<string>();
  readonly requirements = new Map<string, Requirement[]>();
  readonly valuations = new Map<string, string>();
  /** Postings in angle brackets, which count for assertions only once their transaction is seen again. */
  readonly deferred = new Set<object>();
  /** By pair of commodities, the date of the last price from before any book's first day. */
  readonly earlyPrices = new Map<string, IsoDate>();
  applications: Application[] = [];
  year: number | undefined;
  /** The account that balances a transaction with one posting. */
  bucket: string | undefined;
  /** The first sign that Ledger's rules read something otherwise than hledger's, or the first decisive one. */
  hledgerSign: HledgerSign | undefined;
  /** The block or row that is being read. */
  readonly place: Place = { file: '', line: 0 };
  readonly doubts = new NumberDoubts(this.place);
  /** Reports a doubt about a place, by default the block that is being read. */
  warn: (cause: string, place?: Place) => void = () => undefined;
  private readonly thisYear: number;
  private readonly dates = new Map<string, IsoDate>();

  constructor(
    readonly dialect: Dialect,
    readonly options: ContextOptions,
  ) {
    this.thisYear = dateParts(options.today)[0];
    this.accounts = new AccountNames(dialect, this.settings);
    this.commodities = new Commodities(
      dialect,
      options.isGuess,
      this.settings,
      dialect === 'hledger' ? this.doubts : undefined,
    );
    this.balances = new RunningBalances(dialect, this.commodities);
    const display = new Display((commodity) => this.commodities.attributesOf(commodity));
    const resolve: Resolver = (name, args) => {
      if (name === 'account' && args[0] !== undefined) return this.balances.subjectFor(display.text(args[0]));
      if (name !== 'print') return options.resolve?.(name, args, this.environment);
      this.warn(args.map((value) => display.text(value)).join(''));
      return true;
    };
    this.environment = { display, syntax: this.syntax('price'), resolve };
  }

  noteHledgerSyntax(isDecisive: boolean): void {
    if (
      this.dialect === 'ledger' &&
      (this.hledgerSign === undefined || (isDecisive && !this.hledgerSign.isDecisive))
    )
      this.hledgerSign = { ...this.place, isDecisive };
  }

  /** hledger passes over what only Ledger acts on. If the journal may be Ledger's, that would be a misreading. */
  passOverLedgerSyntax(what: string): void {
    if (this.options.isGuess)
      throw new InputError(`${what} is Ledger's, and hledger would pass over it; name the dialect`);
  }

  date(text: string, inYear?: number): IsoDate {
    // Days repeat, and sharing their strings saves much of a large journal's memory.
    const known = this.settings.readDate === undefined ? this.dates.get(text) : undefined;
    if (known !== undefined) return known;
    const year = inYear ?? this.year ?? this.thisYear;
    const own = this.settings.isForReport ? parseFarDate(text) : this.settings.readDate?.(text, year)?.date;
    if (own !== undefined) return own;
    if (this.dialect === 'hledger' && /^\d+([-/.])\d+(?!\1)[-/.]/.test(text))
      throw new InputError(`the date ${quoted(text)} mixes two separators`);
    const date = parseDate(text, year, this.settings.isForReport ? '0000-01-01' : undefined);
    if (/^\d{4}/.test(text)) this.dates.set(text, date);
    return date;
  }

  syntax(use: AmountUse): ExpressionContext {
    const today = this.year === undefined ? this.options.today : dateOf(this.year, 1, 1);
    return {
      ...periodContext(today, this.dialect),
      isLedgers: this.dialect === 'ledger',
      scanAmount: (text, offset) => this.commodities.scan(text, offset, use),
    };
  }

  /** Returns what ends the directives that last only as long as their file. */
  enterFile(): () => void {
    const { applications, year, commodities } = this;
    const { decimalMark, forBareNumbers } = commodities;
    const leaveAccounts = this.accounts.enterFile();
    return () => {
      leaveAccounts();
      Object.assign(this, { applications, year });
      Object.assign(commodities, { decimalMark, forBareNumbers }).forgetFamiliar();
    };
  }
}
