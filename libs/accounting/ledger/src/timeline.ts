import type { IsoDate } from '@counterfoil/calendar';
import { Sum, type Quantity } from '@counterfoil/money';
import { postingDate, type Entry, type Posting } from './entry';

export type Movement = [date: IsoDate, commodity: string, quantity: Quantity];

/** A change of what is reserved on an account. */
export type ReservedMovement = [account: string, movement: Movement];

const reservedMark = '\u0003';

/** A timeline keeps what is reserved against each limit as if it were a commodity of its own. */
export const reservedLine = (commodity: string, limit: 'floor' | 'ceiling'): string =>
  `${reservedMark}${limit} ${commodity}`;

export function movementOf(entry: Entry, posting: Posting): Movement {
  return [postingDate(entry, posting), posting.amount.commodity, posting.amount.quantity];
}

interface Day {
  date: IsoDate;
  change: Sum;
}

interface Line {
  /** In date order. */
  days: Day[];
  total: Sum;
}

/**
 * One account's balance through time. It holds a figure for each day and commodity, not for each entry,
 * and is read backwards from the total because most questions are about recent days.
 */
export class Timeline {
  private readonly lines = new Map<string, Line>();

  constructor(movements: Iterable<Movement> = []) {
    for (const movement of movements) this.add(movement);
  }

  add([date, commodity, quantity]: Movement): void {
    let line = this.lines.get(commodity);
    if (line === undefined) this.lines.set(commodity, (line = { days: [], total: new Sum() }));
    const before = line.days.findLastIndex((day) => day.date <= date);
    let day = line.days[before];
    if (day?.date !== date) line.days.splice(before + 1, 0, (day = { date, change: new Sum() }));
    day.change.add(quantity);
    line.total.add(quantity);
  }

  get commodities(): string[] {
    return [...this.lines.keys()].filter((line) => !line.startsWith(reservedMark));
  }

  /** The balance at the end of the date, or the latest one. */
  balance(commodity: string, date?: IsoDate): Sum {
    const balance = new Sum();
    const line = this.lines.get(commodity);
    if (line === undefined) return balance;
    balance.addSum(line.total);
    if (date !== undefined)
      for (const day of this.daysAfter(commodity, date)) balance.subtractSum(day.change);
    return balance;
  }

  /** The days with a change later than the date, in order. */
  daysAfter(commodity: string, date: IsoDate): Day[] {
    const days = this.lines.get(commodity)?.days ?? [];
    return days.slice(days.findLastIndex((day) => day.date <= date) + 1);
  }

  /** One movement for each day and commodity. */
  movements(): Movement[] {
    return [...this.lines].flatMap(([commodity, { days }]) =>
      days.map(({ date, change }): Movement => [date, commodity, change.quantity]),
    );
  }
}
