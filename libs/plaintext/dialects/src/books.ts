import type { IsoDate } from '@counterfoil/calendar';
import {
  DateValue,
  evaluate,
  holdingOf,
  isNumeric,
  parseExpression,
  payeeOf,
  splitWords,
  Subject,
  tagsOf,
  type Environment,
  type Value,
} from '@counterfoil/expressions';
import type { Journal, JournalItem, Option } from '@counterfoil/journal';
import { postingStatus, type Entry, type Status, type Tags } from '@counterfoil/ledger';
import type { Price } from '@counterfoil/money';
import { endOfDay } from '@counterfoil/reports';
import { InputError } from '@counterfoil/text';
import { hledgerForServer, parseHledgerCommandLine } from './hledger/command-line';
import { runHledger } from './hledger/run';
import type { ReportInput } from './host';
import {
  parseLedgerCommandLine,
  scopeOf,
  type LedgerCommand,
  type LedgerCommandLine,
} from './ledger/command-line';
import { AccountTree, type AccountRow } from './ledger/listing/accounts';
import { dateOfLine, type Line } from './ledger/listing/line';
import { Report } from './ledger/report';
import { Request } from './ledger/request';
import { runLedger } from './ledger/run';
import { Money, valueOf, type MoneyInput } from './money';

/** A command line, as one string that is split as a shell would, or as its arguments. */
export type Arguments = string | readonly string[];

/** What an expression gives, and what a registered function gets and returns. A date is its ISO text. */
export type HostValue = null | boolean | bigint | string | Money | HostValue[];

export interface RunOptions {
  /** Plain by default. */
  color?: 'ansi' | 'html';
  signal?: AbortSignal;
}

export interface PostingRow {
  date: IsoDate;
  payee: string;
  account: string;
  status: Status;
  /** As the report shows them. */
  amount: Money;
  total: Money;
  /** As posted, with its lot. */
  posted: Money;
  tags: Tags;
  entry: Entry;
  file?: string;
  line?: number;
  /** An expression's value for this posting. */
  evaluate(expression: string): HostValue;
}

export interface AccountNode {
  account: string;
  own: Money;
  total: Money;
  children: AccountNode[];
}

const htmlColours = new Map(
  Object.entries({
    1: 'bold',
    4: 'underline',
    5: 'blink',
    30: 'black',
    31: 'red',
    32: 'green',
    33: 'yellow',
    34: 'blue',
    35: 'magenta',
    36: 'cyan',
    37: 'white',
  }),
);

/** A journal that has been read once. It shares nothing with any other. */
export class Books {
  private input: ReportInput | undefined;

  /** @internal */
  constructor(
    input: ReportInput,
    private readonly options: Option[],
    private readonly columns?: string,
  ) {
    this.input = input;
  }

  /** Entries, prices and periodic transactions in the order of the files, each with its file and line. */
  get items(): readonly JournalItem[] {
    return this.journal.items;
  }

  /** The declared accounts, and each commodity's style. */
  get declarations(): Pick<Journal, 'accounts' | 'commodities'> {
    return this.journal;
  }

  /** The text that the command line would print. */
  async run(args: Arguments, options: RunOptions = {}): Promise<string> {
    let text = '';
    for await (const piece of this.stream(args, options)) text += piece;
    return text;
  }

  /** The same text, in pieces as they are made. */
  async *stream(
    args: Arguments | LedgerCommandLine,
    { color, signal }: RunOptions = {},
  ): AsyncIterable<string> {
    const line = typeof args === 'object' && 'words' in args ? args : this.lineOf(args);
    const colour: Option[] = color === undefined ? [] : [['force-color', '']];
    signal?.throwIfAborted();
    for await (const piece of runLedger({ ...line, options: [...line.options, ...colour] }, this.open)) {
      await this.open.file?.host.pause?.();
      signal?.throwIfAborted();
      yield color === 'html' ? asHtml(piece) : piece;
    }
  }

  /** The text of one of hledger's commands. Options about files belong to loading. */
  async hledger(args: Arguments): Promise<string> {
    const line = hledgerForServer(
      parseHledgerCommandLine(typeof args === 'string' ? splitWords(args) : args),
    );
    if (this.columns !== undefined) line.options.unshift(['width', this.columns]);
    let text = '';
    for await (const piece of runHledger(line, this.open)) text += piece;
    return text;
  }

  /** The rows of `register` with this query and these options. */
  async *postings(
    args: Arguments = [],
    { signal }: Pick<RunOptions, 'signal'> = {},
  ): AsyncIterable<PostingRow> {
    const report = await this.report(args, 'register');
    for await (const page of report.listing.lines()) {
      for (const line of page) {
        signal?.throwIfAborted();
        yield rowOf(line, report);
      }
    }
  }

  /** The tree behind `balance` with this query and these options. The root has the empty name. */
  async accounts(args: Arguments = []): Promise<AccountNode> {
    const report = await this.report(args, 'balance');
    const money = (value: Value): Money => new Money(value, report.request.environment);
    const nodeOf = (row: AccountRow): AccountNode => ({
      account: row.account,
      own: money(report.shown('displayAmount', row)),
      total: money(report.shown('displayTotal', row)),
      children: row.children.map(nodeOf),
    });
    return nodeOf((await AccountTree.of(report.listing)).root);
  }

  /** Quotes and the prices that costs imply, oldest first. */
  async prices(commodity?: string): Promise<Price[]> {
    const prices: Price[] = [];
    for await (const page of this.open.source.prices({ range: {}, order: 'date', commodity })) {
      for (const { date, time, commodity: priced, price } of page)
        prices.push({ date, time, commodity: priced, price });
    }
    return prices;
  }

  amount(input: MoneyInput): Money {
    const { environment } = new Request(this.lineOf([]), this.open);
    return new Money(valueOf(input, environment), environment);
  }

  /** What something is worth in a commodity at the end of a day, today by default. Throws if no prices lead there. */
  async value(input: MoneyInput, commodity: string, date?: IsoDate): Promise<Money> {
    const { request, listing } = await this.report([], 'register');
    const day = date ?? request.today;
    const valued = listing.figures.atMarket(valueOf(input, request.environment), endOfDay(day), [
      { commodity },
    ]);
    const money = new Money(valued, request.environment).withoutLots();
    const left = money.amounts.find((amount) => amount.commodity !== commodity);
    if (left === undefined) return money;
    throw new InputError(
      `cannot convert ${left.commodity || 'a plain number'} to ${commodity}: no price leads there by ${day}`,
    );
  }

  async evaluate(expression: string): Promise<HostValue> {
    const { environment } = (await this.report([], 'register')).request;
    return toHost(evaluate(parseExpression(expression, environment.syntax), { environment }), environment);
  }

  /** Lets go of the journal. Any later use throws. */
  close(): void {
    this.input = undefined;
  }

  private get open(): ReportInput {
    if (this.input === undefined) throw new Error('These books have been closed');
    return this.input;
  }

  private get journal(): Journal {
    const { file } = this.open;
    if (file === undefined) throw new Error('These books have no journal');
    return file.source.journal;
  }

  private lineOf(args: Arguments, command?: LedgerCommand): LedgerCommandLine {
    const line = parseLedgerCommandLine([
      ...(command ? [command] : []),
      ...(typeof args === 'string' ? splitWords(args) : args),
    ]);
    const misplaced = line.options.find((option) => scopeOf(option) !== 'report');
    if (misplaced !== undefined)
      throw new InputError(
        `--${misplaced[0]} is not an option of a report; give it when loading the journal`,
      );
    const width: Option[] = this.columns === undefined ? [] : [['columns', this.columns]];
    return { ...line, options: [...width, ...this.options, ...line.options] };
  }

  private report(args: Arguments, command: LedgerCommand): Promise<Report> {
    const request = new Request(this.lineOf(args, command), this.open);
    return Report.open(request, {
      forAccounts: command === 'balance',
      adjust: (spec) => Object.assign(spec, { needsDetail: true, needsPrices: true }),
    });
  }
}

function rowOf(line: Line, report: Report): PostingRow {
  const { entry, posting } = line;
  const { environment } = report.request;
  const { figures } = report.listing;
  const measured = figures.measure(line);
  const extent = report.extentOf(line, true);
  return {
    ...{
      date: dateOfLine(line),
      payee: payeeOf(line),
      account: posting.account,
      status: postingStatus(entry, posting),
    },
    amount: new Money(report.shown('displayAmount', measured), environment),
    total: new Money(report.shown('displayTotal', measured), environment),
    posted: new Money(line.sum ?? holdingOf(line), environment),
    ...{ tags: tagsOf(line), entry, file: extent?.file, line: extent?.line },
    evaluate: (text) =>
      toHost(figures.evaluate(parseExpression(text, environment.syntax), line), environment),
  };
}

/** @internal */
export function toHost(value: Value, environment: Environment): HostValue {
  if (Array.isArray(value)) return value.map((item) => toHost(item, environment));
  if (value === null || typeof value !== 'object') return value;
  if (value instanceof DateValue)
    return value.time === undefined ? value.date : `${value.date}T${value.time}`;
  return isNumeric(value)
    ? new Money(value, environment)
    : value instanceof Subject
      ? value.label
      : environment.display.text(value);
}

/** Text is escaped, and colours become spans with classes such as `ledger-red`. */
function asHtml(text: string): string {
  const escaped = text.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
  return escaped
    .split('\x1b[')
    .map((part, index) =>
      index === 0
        ? part
        : part.replace(/^(\d+)m/, (_, code: string) =>
            code === '0' ? '</span>' : `<span class="ledger-${htmlColours.get(code) ?? 'plain'}">`,
          ),
    )
    .join('');
}
