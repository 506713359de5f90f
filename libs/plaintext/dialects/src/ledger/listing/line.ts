import type { IsoDate } from '@counterfoil/calendar';
import { holdingOf, isHolding, type PostingInEntry, type Value } from '@counterfoil/expressions';
import { postingDate, type Entry, type Posting } from '@counterfoil/ledger';
import type { BookPosting } from '@counterfoil/reports';
import { InputError } from '@counterfoil/text';

/** A posting on its way through a listing, or a line that the listing made up. Lines of one entry share `entry`. */
export interface Line extends PostingInEntry {
  /** The posting in the book, if there is one. */
  origin?: BookPosting;
  /** Stands for the amount when that is several things at once. */
  sum?: Value;
  /** The day whose prices value it, if not its own. */
  valueDate?: IsoDate;
  /** The time of day, for a line that lists a price. */
  time?: string;
  /** Its amount and total are already as they should be shown. */
  isFinal?: boolean;
  total?: Value;
  count?: number;
}

export type Pages = AsyncIterable<Line[]>;

export const linesMax = 5_000_000;

export const dateOfLine = ({ entry, posting }: Line): IsoDate => postingDate(entry, posting);
export const valueDateOf = (line: Line): IsoDate => line.valueDate ?? dateOfLine(line);
export const amountOf = (line: Line): Value => line.sum ?? holdingOf(line);

export function madeUpEntry(date: IsoDate, description: string): Entry {
  return { date, description, postings: [] };
}

/** Adds a posting for the value to a made-up entry. */
export function madeUpLine(
  entry: Entry,
  account: string,
  value: Value,
  more: Partial<Line> = {},
  kind?: Posting['kind'],
): Line {
  const isSimple = isHolding(value);
  const amount = isSimple ? value : { quantity: '0', commodity: '' };
  const posting: Posting = { account, amount, lot: isSimple ? value.lot : undefined, kind, generated: true };
  entry.postings.push(posting);
  return { entry, posting, sum: isSimple ? undefined : value, ...more };
}

export async function* eachPage(pages: Pages, change: (page: Line[]) => Line[]): Pages {
  for await (const page of pages) yield change(page);
}

/** For a step that must see every line first. */
export async function* allAtOnce(pages: Pages, change: (lines: Line[]) => Line[]): Pages {
  const lines = change(await collect(pages));
  const pageSize = 1_000;
  for (let at = 0; at < lines.length; at += pageSize) yield lines.slice(at, at + pageSize);
}

/** Hands over the lines of one entry at a time. */
export async function* eachEntry(pages: Pages, change: (lines: Line[]) => Line[]): Pages {
  let held: Line[] = [];
  for await (const page of pages) {
    const changed: Line[][] = [];
    for (const line of page) {
      if (held.length > 0 && held[0]?.entry !== line.entry) {
        changed.push(change(held));
        held = [];
      }
      held.push(line);
    }
    yield changed.flat();
  }
  if (held.length > 0) yield change(held);
}

export async function collect(pages: Pages): Promise<Line[]> {
  const all: Line[] = [];
  for await (const page of pages) {
    for (const line of page) all.push(line);
    if (all.length > linesMax)
      throw new InputError(`a report that sorts or groups may hold at most ${linesMax} lines`);
  }
  return all;
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group === undefined) groups.set(key, [item]);
    else group.push(item);
  }
  return groups;
}
