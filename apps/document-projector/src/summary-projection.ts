import type { LoggedEvent } from '@counterfoil/event-store';
import { Sum } from '@counterfoil/money';
import { rewoundEventsMax, summaryPeriodsOf, type StoredLine } from '@counterfoil/read-models';
import { batched } from '@counterfoil/runtime';
import { memoIdOf, Summariser, Watch, type DocumentMemo, type WatchMemo } from '@counterfoil/tie-out';
import { LRUCache } from 'lru-cache';
import type { MemoStore, SummaryChanges, SummaryRow, WantedMemos } from './tables/summary-rows';

/** The book's own memo. */
const watchId = '';
const cachedCharactersMax = 8_000_000;
const lookUps = { sizeMax: 1_000 };

/** The running totals behind the tax report, the stock on hand and the tie-out. */
export class SummaryProjection {
  /** With it, a run of plain entries needs no look-up. */
  private readonly watches = new LRUCache<string, { position: number; memo: string }>({
    maxSize: cachedCharactersMax,
    sizeCalculation: ({ memo }) => 100 + memo.length,
  });
  private readonly memos = batched((wanted: WantedMemos[]) => this.store.memos(wanted), lookUps);

  constructor(private readonly store: MemoStore) {}

  /** Undefined if the store is no longer at `from`. */
  async project(book: string, from: number, events: LoggedEvent[]): Promise<SummaryChanges | undefined> {
    const stored = await this.memosFor(book, from, events);
    if (stored === undefined) return undefined;
    const watchMemo = stored.get(watchId) ?? '';
    stored.delete(watchId);
    const watch = new Watch(watchMemo === '' ? undefined : (JSON.parse(watchMemo) as WatchMemo));
    const memos = new Map(Array.from(stored, ([id, memo]) => [id, JSON.parse(memo) as DocumentMemo]));
    const summariser = new Summariser(watch, memos);
    const forgetThrough = from + events.length - rewoundEventsMax;
    const [totals, commands] = [new Totals(), [] as SummaryChanges['commands']];
    let start = 0;
    for (const [index, { position, commandEndsAt }] of events.entries()) {
      if (commandEndsAt !== undefined) continue;
      const since = from + start + 1;
      const lines = summariser
        .linesOf(events.slice(start, (start = index + 1)))
        .map((own): StoredLine => [
          own.summary,
          JSON.stringify(own.key),
          own.date ?? null,
          own.quantity,
          own.value,
        ]);
      for (const line of lines) totals.add(line);
      if (lines.length > 0 && position > forgetThrough)
        commands.push({ position, since, lines: JSON.stringify(lines) });
    }
    const changed = Array.from(summariser.changed, (id) => ({ id, memo: JSON.stringify(memos.get(id)) }));
    const memo = watch.hasChanged ? JSON.stringify(watch.memo) : watchMemo;
    if (watch.hasChanged) changed.push({ id: watchId, memo });
    this.watches.set(book, { position: from + events.length, memo });
    return { totals: totals.rows(), commands, memos: changed, forgetThrough };
  }

  private async memosFor(
    book: string,
    from: number,
    events: LoggedEvent[],
  ): Promise<Map<string, string> | undefined> {
    if (from === 0) return new Map();
    const ids = new Set(events.flatMap((event) => memoIdOf(event) ?? []));
    const cached = this.watches.get(book);
    if (ids.size === 0 && cached?.position === from) return new Map([[watchId, cached.memo]]);
    const { position, memos } = await this.memos({ book, ids: [watchId, ...ids] });
    return position === from ? memos : undefined;
  }
}

interface Total {
  count: number;
  quantity: Sum;
  value: Sum;
}

/** Adds up lines by day first, so that each is added once and each stored total is written once. */
class Totals {
  private readonly byDay = new Map<string, Total & { line: StoredLine }>();

  add(line: StoredLine): void {
    const [summary, key, date, quantity, value] = line;
    const place = `${summary} ${date ?? ''}${key}`;
    let total = this.byDay.get(place);
    if (total === undefined) this.byDay.set(place, (total = { line, ...nothing() }));
    total.count++;
    total.quantity.add(quantity);
    total.value.add(value);
  }

  rows(): SummaryRow[] {
    const rows = new Map<string, Total & Pick<SummaryRow, 'summary' | 'period' | 'key'>>();
    for (const { line, count, quantity, value } of this.byDay.values()) {
      const [summary, key, date] = line;
      for (const period of summaryPeriodsOf(date)) {
        const place = `${summary} ${period}${key}`;
        let row = rows.get(place);
        if (row === undefined) rows.set(place, (row = { summary, period, key, ...nothing() }));
        row.count += count;
        row.quantity.addSum(quantity);
        row.value.addSum(value);
      }
    }
    return Array.from(rows.values(), ({ summary, period, key, count, quantity, value }) => ({
      summary,
      period,
      key,
      count,
      quantity: quantity.quantity,
      value: value.quantity,
    }));
  }
}

const nothing = (): Total => ({ count: 0, quantity: new Sum(), value: new Sum() });
