import { dateOf, dateParts, parseDate, type IsoDate } from '@counterfoil/calendar';
import {
  weekStarts,
  type Expression,
  type Filter,
  type QueryContext,
  type Scope,
  type Value,
} from '@counterfoil/expressions';
import type { Dialect, EntryDraft, PostingDraft, Tags } from '@counterfoil/ledger';
import type { Amount } from '@counterfoil/money';
import type { Pattern } from '@counterfoil/text';
import { AccountNames } from './accounts';
import { Commodities, type AmountUse } from './commodities';
import type { Place } from './journal';

/** A posting of an automated transaction. Its amount may depend on the posting that was matched. */
export interface PostingTemplate {
  draft: PostingDraft;
  expression?: Expression;
  /** The amount multiplies the matched one. */
  isFactor?: boolean;
}

export interface AutomationRule {
  filter: Filter;
  templates: PostingTemplate[];
  /** Added to each posting that matches. */
  note?: string;
  tags?: Tags;
  requirements: Requirement[];
}

/** An `assert` that each posting must pass. */
export interface Requirement {
  expression: Expression;
  text: string;
}

/** A transaction that has been parsed but not yet balanced. */
export interface Transaction extends Place {
  lastLine: number;
  draft: EntryDraft;
  /** The line of each posting. */
  postingLines: number[];
}

/** An open `apply` directive. */
export type Application =
  | { type: 'account' }
  | { type: 'tag'; tags: Tags }
  | { type: 'year'; previous: number | undefined }
  | { type: 'fixed'; commodity: string; price: Amount };

/** What earlier directives say about the lines that follow. */
export class Context {
  readonly accounts: AccountNames;
  readonly commodities: Commodities;
  readonly rules: AutomationRule[] = [];
  readonly variables = new Map<string, Value>();
  readonly payeeAliases: [Pattern, payee: string][] = [];
  /** Where a posting to an `Unknown` account goes, by payee. */
  readonly accountsByPayee: [Pattern, account: string][] = [];
  readonly accountRequirements = new Map<string, Requirement[]>();
  applications: Application[] = [];
  year: number | undefined;
  /** The account that balances a transaction with one posting. */
  bucket: string | undefined;
  /** Ledger's rules accepted something that only means anything to hledger. */
  sawHledgerSyntax = false;

  readonly scope: Scope = (name) => this.variables.get(name);

  constructor(
    readonly dialect: Dialect,
    private readonly today: IsoDate,
    /** Nobody named the dialect, so what the other one would read differently is refused. */
    readonly isGuess: boolean,
  ) {
    this.accounts = new AccountNames(dialect);
    this.commodities = new Commodities(dialect, isGuess);
  }

  date(text: string, year = this.year): IsoDate {
    return parseDate(text, year ?? dateParts(this.today)[0]);
  }

  forExpressions(use: AmountUse): QueryContext {
    return {
      today: this.year === undefined ? this.today : dateOf(this.year, 1, 1),
      weekStart: weekStarts[this.dialect],
      scanAmount: (text, offset) => this.commodities.scan(text, offset, use),
      scope: this.scope,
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
      Object.assign(commodities, { decimalMark, forBareNumbers });
    };
  }
}
