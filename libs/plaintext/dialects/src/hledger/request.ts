/** What a command line means: its dates, query and conversion. */
import {
  intersect,
  parseFarDate,
  parseLooseDate,
  parsePeriod,
  printSchedule,
  type IsoDate,
  type PeriodContext,
  type Schedule,
} from '@counterfoil/calendar';
import {
  allOf,
  parseHledgerQuery,
  periodContext,
  separateDates,
  separateDepth,
  type AccountFacts,
} from '@counterfoil/expressions';
import type { Catalog } from '@counterfoil/ledger';
import { InputError, quoted } from '@counterfoil/text';
import type { HledgerCommandLine } from './command-line';
import type { Conversion } from './tables/converter';
import type { Selection } from './tables/selection';

export type OutputFormat = 'txt' | 'csv' | 'json' | 'html' | 'sql';

const intervalFlags = ['daily', 'weekly', 'monthly', 'quarterly', 'yearly'];
const statusMarks = new Map(Object.entries({ unmarked: '', pending: '!', cleared: '*' }));

export class Request {
  readonly today: IsoDate;
  readonly calendar: PeriodContext;

  constructor(
    readonly line: HledgerCommandLine,
    actualToday: IsoDate,
    isOnFiles = false,
  ) {
    const pretended = this.value('today');
    this.today =
      pretended === undefined
        ? actualToday
        : parseLooseDate(pretended, periodContext(actualToday, 'hledger'));
    this.calendar = {
      ...periodContext(this.today, 'hledger'),
      readDate: isOnFiles ? parseFarDate : undefined,
    };
  }

  has(name: string): boolean {
    return this.value(name) !== undefined;
  }

  value(name: string): string | undefined {
    return this.values(name).at(-1);
  }

  values(name: string): string[] {
    return this.line.options.filter(([given]) => given === name).map(([, value]) => value);
  }

  /** Of options that contradict each other, the one given last. */
  lastOf<Name extends string>(...names: Name[]): Name | undefined {
    return this.line.options.findLast(([name]) => names.includes(name as Name))?.[0] as Name | undefined;
  }

  count(name: string): number | undefined {
    const text = this.value(name);
    if (text !== undefined && !/^\d{1,9}$/.test(text))
      throw new InputError(`--${name} takes a whole number, not ${quoted(text)}`);
    return text === undefined ? undefined : Number(text);
  }

  isOn(name: string): boolean {
    const text = this.value(name);
    if (text !== undefined && !/^(|y|yes|always|n|no|never|auto)$/.test(text))
      throw new InputError(`--${name} takes yes or no, not ${quoted(text)}`);
    return text !== undefined && /^(|y|yes|always)$/.test(text);
  }

  format<Allowed extends OutputFormat>(...allowed: Allowed[]): Allowed | 'txt' {
    const wanted = this.value('output-format') ?? 'txt';
    const format = ['txt' as const, ...allowed].find((name) => name === wanted);
    if (format === undefined)
      throw new InputError(
        `this report can be written as ${['txt', ...allowed].join(', ')}, and not as ${quoted(wanted)}`,
      );
    return format;
  }

  /** The last option that names each of the beginning, the end and the interval decides it. A `date:` may give the interval too. */
  get schedule(): Schedule {
    const schedule: Schedule = {};
    for (const [name, value] of this.line.options) {
      if (name === 'begin' || name === 'end') schedule[name] = parseLooseDate(value, this.calendar);
      else if (name === 'period' || intervalFlags.includes(name)) {
        const period = parsePeriod(name === 'period' ? value : name, this.calendar);
        Object.assign(schedule, period.interval && { on: undefined }, period);
      }
    }
    for (const word of this.line.words.filter((given) => given.startsWith('date:'))) {
      const { interval, on } = parsePeriod(word.slice('date:'.length), this.calendar);
      if (interval !== undefined) Object.assign(schedule, { interval, on });
    }
    return schedule;
  }

  contextIn(catalog: Catalog): PeriodContext & AccountFacts {
    return {
      ...this.calendar,
      attributesOf: (account) => catalog.get('account', account),
      commodityTagsOf: (commodity) => catalog.get('commodity', commodity)?.tags,
    };
  }

  query(catalog: Catalog, given: string[]): Pick<Selection, 'filter' | 'range' | 'depth' | 'depths'> {
    const depthFlags = this.values('depth');
    const lastPlain = depthFlags.findLast((text) => !text.includes('='));
    const usesAuxDates = this.has('date2');
    const { words, ...depths } = separateDepth([
      ...given.flatMap((word) => this.withoutInterval(word)),
      ...depthFlags.filter((text) => text.includes('=') || text === lastPlain).map((text) => `depth:${text}`),
    ]);
    const flags = [...statusMarks].filter(([name]) => this.has(name)).map(([, mark]) => `status:${mark}`);
    const parts = [
      [...flags, ...(this.has('real') ? ['real:1'] : [])],
      usesAuxDates ? words.map((word) => word.replace(/^date2:/, 'date:')) : words,
    ];
    const { begin, end } = this.schedule;
    const { filter, range } = separateDates(
      allOf(parts.map((part) => parseHledgerQuery(part, this.contextIn(catalog)))),
      {},
    );
    return { filter, range: intersect(range, { begin, end }), ...depths };
  }

  private withoutInterval(word: string): string[] {
    const [, prefix, period = ''] = /^(date2?:)(.*)/s.exec(word) ?? [];
    const { interval, begin, end } = prefix === undefined ? {} : parsePeriod(period, this.calendar);
    if (interval === undefined) return [word];
    return (begin ?? end) === undefined ? [] : [`${prefix}${printSchedule({ begin, end })}`];
  }

  get conversion(): Conversion {
    const conversion: Conversion = { infersPrices: this.has('infer-market-prices') };
    for (const [name, text] of this.line.options) {
      const [when = '', commodity] = text.split(/,(.*)/s);
      if (name === 'cost') conversion.atCost = true;
      else if (name === 'market' || name === 'exchange')
        conversion.value = { when: 'end', commodity: text || undefined };
      else if (name === 'value' && 'cost'.startsWith(when))
        Object.assign(conversion, {
          atCost: true,
          value: commodity ? { when: 'end', commodity } : undefined,
        });
      else if (name === 'value') conversion.value = { ...this.valuationTime(when), commodity };
    }
    const measuresValue = ['valuechange', 'gain'].includes(
      this.lastOf('sum', 'budget', 'valuechange', 'gain') ?? '',
    );
    if (measuresValue) conversion.value ??= { when: 'end' };
    if (this.has('valuechange') && conversion.value?.when !== 'end')
      throw new InputError('--valuechange goes only with --value=end');
    if (this.has('gain') && conversion.atCost) throw new InputError('--gain cannot go with --cost');
    return conversion;
  }

  private valuationTime(when: string): NonNullable<Conversion['value']> {
    if (when === 'then' || when === 't') return { when: 'then' };
    if (when === 'end' || when === 'e') return { when: 'end' };
    if (when === 'now' || when === 'n') return { when: 'date', date: this.today };
    if (!/^\d{4}[-/.]\d\d?[-/.]\d\d?$/.test(when))
      throw new InputError(`--value takes cost, then, end, now or a date, not ${quoted(when)}`);
    return { when: 'date', date: parseLooseDate(when, this.calendar) };
  }
}
