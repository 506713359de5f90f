import { parseLooseDate, weekdayNames, type IsoDate } from '@counterfoil/calendar';
import {
  DateValue,
  Format,
  isColour,
  parseExpression,
  Subject,
  type Environment,
  type Expression,
  type Truncation,
  type Value,
} from '@counterfoil/expressions';
import { applyOption, type Option, type ReadSettings } from '@counterfoil/journal';
import { bookEnvironment } from '@counterfoil/reports';
import { displayWidth, InputError, quoted } from '@counterfoil/text';
import type { ReportInput } from '../host';
import { knownOption, scopeOf, valuesOf, type LedgerCommand, type LedgerCommandLine } from './command-line';
import { optionSpelled } from './options';

export type Widths = Record<'date' | 'payee' | 'account' | 'amount' | 'total' | 'meta' | 'prepend', number>;

const widthMax = 10_000;
const truncations: Truncation[] = ['leading', 'middle', 'trailing'];

/** One command line, made ready to run on one input. */
export class Request {
  readonly command: LedgerCommand | undefined;
  readonly words: string[];
  readonly options: Option[];
  readonly today: IsoDate;
  readonly environment: Environment;
  readonly settings: ReadSettings = {};
  readonly widths: Widths;
  /** Every name that the user's expressions and formats use. */
  readonly names = new Set<string>();
  readonly isColoured: boolean;
  /** What `print()` in an expression has written. */
  printed = '';

  constructor(
    line: LedgerCommandLine,
    readonly input: ReportInput,
  ) {
    const { catalog } = input.source;
    this.command = line.command;
    this.words = line.words;
    // A book keeps its journal's options, and must stay readable whatever they were.
    const inJournal = (catalog.preamble.options ?? []).filter(
      ([name]) => input.file !== undefined || optionSpelled(`--${name}`),
    );
    this.options = [
      ...line.options,
      ...inJournal.map(knownOption).filter((option) => scopeOf(option) === 'report'),
    ];
    for (const option of this.options) applyOption(this.settings, option);
    const now = this.value('now');
    const readDate = (text: string): IsoDate | undefined => this.settings.readDate?.(text, 0)?.date;
    this.today =
      now === undefined
        ? input.now.date
        : parseLooseDate(now, { today: input.now.date, weekStart: 0, readDate });
    this.isColoured = this.has('force-color') && !this.has('no-color');

    const formats = { dateFormat: this.value('date-format'), datetimeFormat: this.value('datetime-format') };
    this.environment = bookEnvironment(catalog, this.today, {
      ...this.settings,
      decimalComma: this.settings.decimalComma && !this.has('percent'),
      ...formats,
      timeColon: this.has('time-colon'),
    });
    const { syntax } = this.environment;
    syntax.weekStart = this.weekStart();
    syntax.isLedgers = true;
    syntax.onName = (name): void => void this.names.add(name);
    this.environment.truncation = this.truncation();
    this.environment.resolve = (name, args): Value | undefined => this.resolve(name, args);
    this.widths = this.measureColumns();
  }

  /** The moment that the report is made. */
  get now(): DateValue {
    return new DateValue(this.today, this.has('now') ? '00:00:00' : this.input.now.time);
  }

  has(name: string): boolean {
    return this.options.some(([given]) => given === name);
  }

  value(name: string): string | undefined {
    return valuesOf(this, name).at(-1);
  }

  number(name: string, least = 0, most = widthMax): number | undefined {
    const text = this.value(name);
    if (text === undefined) return undefined;
    if (/^-?\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InputError(`--${name} takes a whole number from ${least} to ${most}, not ${quoted(text)}`);
  }

  expression(name: string): Expression | undefined {
    const text = this.value(name);
    return text === undefined ? undefined : parseExpression(text, this.environment.syntax);
  }

  /** The sections of the first of these formats that was given. */
  format(...names: string[]): [Format, ...Format[]] | undefined {
    const text = names.map((name) => this.value(name)).find((given) => given !== undefined);
    return text === undefined ? undefined : Format.sections(text, this.environment.syntax);
  }

  private resolve(name: string, args: Value[]): Value | undefined {
    const { display } = this.environment;
    if (name === 'options') return new Subject('options', (option) => this.optionValue(option));
    if (name === 'color') return this.isColoured;
    if (name === 'now' || name === 'm') return this.now;
    if (name === 'abbrev_len') return BigInt(this.number('abbrev-len') ?? 2);
    if (name === 'exchange') return this.value('exchange') ?? null;
    if (name === 'print')
      return Boolean((this.printed += `${args.map((value) => display.text(value)).join('')}\n`));
    if (name.endsWith('_width') && Object.hasOwn(this.widths, name.slice(0, -6)))
      return BigInt(this.widths[name.slice(0, -6) as keyof Widths]);
    return isColour(name) ? undefined : this.input.file?.host.resolve?.(name, args, this.environment);
  }

  private optionValue(written: string): Value | undefined {
    const spec = optionSpelled(`--${written}`);
    if (spec === undefined) return undefined;
    if (spec.name === 'color') return this.isColoured;
    return spec.argument === undefined ? this.has(spec.name) : (this.value(spec.name) ?? null);
  }

  private weekStart(): number {
    const text = this.value('start-of-week')?.toLowerCase() ?? '0';
    const day = weekdayNames.findIndex((name, index) =>
      [name, name.slice(0, 3), String(index)].includes(text),
    );
    if (day < 0)
      throw new InputError(`--start-of-week takes a day's name, or 0 to 6 from Sunday, not ${quoted(text)}`);
    return day;
  }

  private truncation(): Truncation {
    const text = this.value('truncate') ?? 'trailing';
    const truncation = truncations.find((name) => name === text);
    if (truncation === undefined)
      throw new InputError(`--truncate takes ${truncations.join(', ')}, not ${quoted(text)}`);
    return truncation;
  }

  /** The columns are fixed shares of the width. Any excess comes off the account and, less so, the payee. */
  private measureColumns(): Widths {
    const meta = this.has('meta')
      ? (this.number('meta-width') ??
        Math.min(widthMax, Number(/:(\d+)$/.exec(this.value('meta') ?? '')?.[1] ?? 0)))
      : 0;
    const isWide = this.options.findLast(([name]) => name === 'wide' || name === 'columns')?.[0] === 'wide';
    const columns = Math.max(0, (isWide ? 132 : (this.number('columns', 1) ?? 80)) - meta);
    const share = (name: string, part: number): number =>
      this.number(`${name}-width`) ?? Math.floor(columns * part);
    const date = this.number('date-width') ?? displayWidth(this.environment.display.shortDate(this.today));
    const amount = share('amount', 0.157894);
    const total = this.number('total-width') ?? amount;
    let [payee, account] = [share('payee', 0.263157), share('account', 0.302631)];
    const isFixed = ['date', 'payee', 'account', 'amount', 'total'].some((name) => this.has(`${name}-width`));
    const others = 4 + date + amount + total + (this.has('dc') ? 1 + amount : 0);
    for (
      let cut = 0;
      !isFixed && others + payee + account > columns && (cut % 3 > 0 || (payee > 5 && account > 5));
      cut++
    ) {
      if (cut % 3 === 2) payee--;
      else account--;
    }
    return { date, payee, account, amount, total, meta, prepend: this.number('prepend-width') ?? 0 };
  }
}
