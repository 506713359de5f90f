import { InputError, quoted } from '@counterfoil/text';
import {
  addDays,
  dateOf,
  dateParts,
  isIsoDate,
  monthNames,
  weekdayNames,
  weekdayOf,
  type IsoDate,
} from './date';
import { advance, startOf, type Period, type CalendarUnit } from './interval';
import type { Schedule } from './schedule';

export interface PeriodContext {
  today: IsoDate;
  /** 0 is Sunday, where Ledger's weeks start. hledger's start on Monday. */
  weekStart: number;
  /** See `Interval`. */
  staggered?: boolean;
  /** As in hledger, words need no spaces between them, a hyphen means "to", and a number is a day of this month. */
  isCompact?: boolean;
  /**
   * As in Ledger, "2 months ago" is one day, "last march" is in last year, and a hyphen takes in the period after it.
   * Otherwise they are a whole month, the latest March before this month, and "to".
   */
  isLedgers?: boolean;
  /** Reads a date in the user's own format. */
  readDate?: (text: string) => IsoDate | undefined;
}

const units: CalendarUnit[] = ['day', 'week', 'month', 'quarter', 'year'];
const adverbs = new Map<string, [CalendarUnit, number]>([
  ['daily', ['day', 1]],
  ['weekly', ['week', 1]],
  ['biweekly', ['week', 2]],
  ['fortnightly', ['week', 2]],
  ['monthly', ['month', 1]],
  ['bimonthly', ['month', 2]],
  ['quarterly', ['quarter', 1]],
  ['yearly', ['year', 1]],
  ['annually', ['year', 1]],
]);

/** Reads a period expression: "monthly from 2026-01", "last quarter", "every 2 weeks until 2027". */
export function parsePeriod(text: string, context: PeriodContext): Schedule {
  return new PeriodParser(text, context).parse();
}

/** The first day of a loosely written date: "2026", "2026/3", "last month". */
export function parseLooseDate(text: string, context: PeriodContext): IsoDate {
  const { begin, interval } = parsePeriod(text, context);
  if (begin === undefined || interval !== undefined) throw new InputError(`${quoted(text)} is not a date`);
  return begin;
}

const indexOfName = (names: string[], word = ''): number =>
  word.length < 3 ? -1 : names.findIndex((name) => name.startsWith(word));
const unitNamed = (word = ''): CalendarUnit | undefined =>
  units.find((unit) => word === unit || word === `${unit}s`);

const compactWord =
  /[-+]\d{1,3}(?= *(?:day|week|month|quarter|year))|\d{5,8}[-/.]\d\d?[-/.]\d\d?(?!\d)|\d{4}[-/.]\d\d?(?:[-/.]\d\d?)?(?!\d)|(?:\d{4})?q[1-4]|\d\d?(?:st|nd|rd|th)\b|\d\d?[-/.]\d\d?(?!\d)|\d+|today|tomorrow|from|since|until|to|every|this|last|next|(?:day|week|month|quarter|year)s?(?=ago|ahead)|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}?(?=to[a-z\d])(?<!oc)|[a-z]+ly(?!\b)|[a-z,]+|\.\.|\S/g;
const weekdaySets = new Map([
  ['weekday', [1, 2, 3, 4, 5]],
  ['weekendday', [6, 0]],
]);

class PeriodParser {
  private readonly words: string[];

  constructor(
    private readonly text: string,
    private readonly context: PeriodContext,
  ) {
    const spaced = text.toLowerCase().replace(context.isLedgers ? /\.\./g : /\.\.|\s-\s/g, ' to ');
    this.words = context.isCompact
      ? (spaced.match(compactWord) ?? []).map((word) => (word === '-' ? 'to' : word))
      : spaced.split(/\s+/).filter(Boolean);
  }

  parse(): Schedule {
    const schedule: Schedule = {};
    if (this.words.length === 0) this.fail('it is empty');
    while (this.words.length > 0) {
      const adverb = adverbs.get(this.words[0] ?? '');
      if (adverb !== undefined) {
        this.words.shift();
        Object.assign(schedule, this.recurring(...adverb));
      } else if (this.accept('every')) Object.assign(schedule, this.recurrence());
      else if (this.accept('from', 'since')) schedule.begin = this.span().begin;
      else if (this.accept('to', 'until')) {
        if (this.words.length > 0) schedule.end = this.span().begin;
        else delete schedule.end;
      } else if (schedule.begin !== undefined && this.accept('-')) schedule.end = this.span().end;
      else if (schedule.begin !== undefined) schedule.end = this.span().begin;
      else Object.assign(schedule, this.span());
    }
    return schedule;
  }

  private recurrence(): Schedule {
    const word = this.next();
    const unit = unitNamed(word);
    if (unit !== undefined) return this.recurring(unit, 1);
    if (/^[1-9]\d{0,3}$/.test(word)) return this.recurring(this.unit(), Number(word));
    const weekday = indexOfName(weekdayNames, word);
    if (weekday >= 0) return { ...this.recurring('week', 1), on: { weekday, nth: 1 } };
    const weekdays = weekdaySets.get(word) ?? word.split(',').map((name) => indexOfName(weekdayNames, name));
    if (!weekdays.includes(-1)) return { ...this.recurring('week', 1), on: { weekdays } };
    const nth = Number(/^([1-9]\d?)(st|nd|rd|th)$/.exec(word)?.[1]);
    if (nth <= 31) return this.ordinalRecurrence(nth);
    const [, month, day] = /^(\d\d?)[-/.](\d\d?)$/.exec(word) ?? [];
    if (month !== undefined) return this.annual(Number(month), Number(day));
    return this.annual(indexOfName(monthNames, word) + 1, parseInt(this.words.shift() ?? '', 10));
  }

  private ordinalRecurrence(nth: number): Schedule {
    const word = this.next();
    const month = indexOfName(monthNames, word) + 1;
    if (month > 0) return this.annual(month, nth);
    const within = this.accept('of') ? this.unit() : 'month';
    const weekday = indexOfName(weekdayNames, word);
    if (word === 'day' && within === 'week' && nth <= 7) {
      return { ...this.recurring('week', 1), on: { weekday: nth % 7, nth: 1 } };
    }
    if (within !== 'month' || (word !== 'day' && (weekday < 0 || nth > 5))) this.fail('no such day recurs');
    return { ...this.recurring('month', 1), on: word === 'day' ? { day: nth } : { weekday, nth } };
  }

  private annual(month: number, day: number): Schedule {
    const leapYear = 2000;
    if (!isIsoDate(dateOf(leapYear, month, day))) this.fail('"every" needs an interval or a day');
    if (this.accept('of')) this.unit();
    return { ...this.recurring('year', 1), on: { month, day } };
  }

  private recurring(unit: CalendarUnit, count: number): Schedule {
    const { weekStart, staggered } = this.context;
    if (unit !== 'week') return { interval: { unit, count } };
    return {
      interval: staggered && count > 1 ? { unit, count, weekStart, staggered } : { unit, count, weekStart },
    };
  }

  private span(): Period {
    const { today, isCompact, isLedgers } = this.context;
    this.accept('in');
    const word = this.next();
    const own = this.context.readDate?.(word);
    if (own !== undefined) return { begin: own, end: addDays(own, 1) };
    const nearDay = ['yesterday', 'today', 'tomorrow'].indexOf(word);
    if (nearDay >= 0) return this.whole('day', addDays(today, nearDay - 1));
    const near = ['last', 'this', 'next'].indexOf(word);
    if (near >= 0) return this.nearSpan(near - 1);
    const count = /^[-+]?\d{1,3}$/.test(word) ? Number(word) : undefined;
    if (count !== undefined && unitNamed(this.words[0]) !== undefined) {
      const unit = this.unit();
      const direction = this.accept('ago') ? -1 : 1;
      const isWorded = direction < 0 || this.accept('hence', 'ahead');
      return this.whole(isLedgers && isWorded ? 'day' : unit, advance(today, unit, count * direction));
    }
    if (count !== undefined && isCompact) return this.numericSpan(`${today.slice(0, 8)}${word}`);
    const isBeforeMonth = isLedgers && /^\d+$/.test(word) && indexOfName(monthNames, this.words[0]) >= 0;
    return isBeforeMonth || indexOfName(monthNames, word) >= 0
      ? this.spelledSpan(word)
      : this.numericSpan(word);
  }

  /** What follows "last", "this" or "next", which are the steps -1, 0 and 1. */
  private nearSpan(step: number): Period {
    const { today, isLedgers } = this.context;
    if (/^[1-9]\d{0,3}$/.test(this.words[0] ?? '')) {
      const count = Number(this.next());
      const other = advance(today, this.unit(), step < 0 ? -count : count);
      return step < 0 ? { begin: other, end: today } : { begin: today, end: other };
    }
    const [month, weekday] = [
      indexOfName(monthNames, this.words[0]),
      indexOfName(weekdayNames, this.words[0]),
    ];
    if (month < 0 && weekday < 0) {
      const unit = this.unit();
      return this.whole(unit, advance(today, unit, step));
    }
    this.next();
    const [unit, cycle] = month < 0 ? (['day', 'week'] as const) : (['month', 'year'] as const);
    const now = this.whole(unit, today).begin;
    const cycleBegin = this.whole(cycle, today).begin;
    const named = advance(cycleBegin, unit, month < 0 ? (weekday - weekdayOf(cycleBegin) + 7) % 7 : month);
    if (isLedgers) return this.whole(unit, advance(named, cycle, step));
    // To hledger "this" and "next" both mean the next one to come.
    const cycles = step < 0 ? (named < now ? 0 : -1) : named > now ? 0 : 1;
    return this.whole(unit, advance(named, cycle, cycles));
  }

  /** A month's name and its year. Ledger also takes a day, and the three in any order. */
  private spelledSpan(first: string): Period {
    const { today, isLedgers } = this.context;
    const parts: { year?: number; month?: number; day?: number } = {};
    const take = (word = ''): boolean => {
      const month = indexOfName(monthNames, word) + 1;
      const part =
        month > 0 ? 'month' : /^\d{4}$/.test(word) ? 'year' : isLedgers && /^\d\d?$/.test(word) && 'day';
      if (!part || parts[part] !== undefined) return false;
      parts[part] = month || Number(word);
      return true;
    };
    if (!take(first)) this.fail(`${quoted(first)} is not a day or a year`);
    while (take(this.words[0])) this.next();
    const date = dateOf(parts.year ?? dateParts(today)[0], parts.month ?? 1, parts.day ?? 1);
    if (!isIsoDate(date)) this.fail(`the date ${date} does not exist`);
    return this.whole(parts.day === undefined ? 'month' : 'day', date);
  }

  private numericSpan(word: string): Period {
    const [thisYear] = dateParts(this.context.today);
    const quarter = /^(\d{4})?q([1-4])$/.exec(word);
    if (quarter !== null) {
      return this.whole('quarter', dateOf(Number(quarter[1] ?? thisYear), Number(quarter[2]) * 3, 1));
    }
    const [matched, year, month, day] =
      /^(\d{4})(?:[-/.](\d\d?)(?:[-/.](\d\d?))?)?$/.exec(word) ??
      /^(\d{4})(\d\d)(\d\d)?$/.exec(word) ??
      /^()(\d\d?)[-/.](\d\d?)$/.exec(word) ??
      [];
    if (matched === undefined) this.fail(`${quoted(word)} is not a date or a known word`);
    const date = dateOf(year ? Number(year) : thisYear, Number(month ?? 1), Number(day ?? 1));
    if (!isIsoDate(date)) this.fail(`the date ${word} does not exist`);
    if (day !== undefined) return this.whole('day', date);
    return this.whole(month === undefined ? 'year' : 'month', date);
  }

  private whole(unit: CalendarUnit, date: IsoDate): Period {
    const begin = startOf(date, { unit, weekStart: this.context.weekStart });
    return { begin, end: advance(begin, unit, 1) };
  }

  private unit(): CalendarUnit {
    return unitNamed(this.words.shift()) ?? this.fail('day, week, month, quarter or year is missing');
  }

  private accept(...choices: string[]): boolean {
    return choices.includes(this.words[0] ?? '') && this.words.shift() !== undefined;
  }

  private next(): string {
    return this.words.shift() ?? this.fail('it ends too early');
  }

  private fail(cause: string): never {
    throw new InputError(`cannot read the period ${quoted(this.text)}: ${cause}`);
  }
}
