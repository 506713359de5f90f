/** Turns a book's commands into the lines of its summaries, for tax, stock and the tie-out. */
import { laterOf, type IsoDate } from '@counterfoil/calendar';
import { postingDate, weightOf, type RecordChange, type RecordedEvent } from '@counterfoil/ledger';
import { add, isZero, negate, type Quantity } from '@counterfoil/money';
import { isTrade, openItemColumns, type Funds, type Trade } from '@counterfoil/open-items';
import { gapLinesOfMovements, gapLinesOfOrder, gapLinesOfTrade, type Order } from '@counterfoil/orders';
import { lineOf, postedSummary, type SummaryLine } from '@counterfoil/records';
import type { BookEntry } from '@counterfoil/reports';
import { stockLinesOf, type MovementSet } from '@counterfoil/stock';
import { accountUsesOf, taxAccountSummary, taxLinesOfEntry, taxLinesOfSteps } from '@counterfoil/tax';
import { firstLinesOf, standingLinesOf, stepLinesOf, type PostedVersion } from './document-lines';
import { openItemKinds, postedKeyOf } from './posted-totals';
import type { Watch } from './watch';

type Standing = [summary: string, key: unknown, date: IsoDate | null, value: Quantity];

/** How many of a document's steps have been summarised, and its standing lines. A history only ever grows. */
export type DocumentMemo = [steps: number, ...standing: Standing[]];

/** The id under which the event's document has a memo, if it can have one. */
export const memoIdOf = ({ type, data }: RecordedEvent): string | undefined =>
  type === 'RecordChanged' && (data.kind === 'order' || openItemKinds.includes(data.kind))
    ? data.id
    : undefined;

export class Summariser {
  /** The ids of the memos that it has set. */
  readonly changed = new Set<string>();

  /** `memos` has those of the documents that the commands will change. Both arguments are kept up to date. */
  constructor(
    private readonly watch: Watch,
    private readonly memos: Map<string, DocumentMemo>,
  ) {}

  /** For the events of one whole command, in which a document comes with the entries that it posted. */
  linesOf(command: RecordedEvent[]): SummaryLine[] {
    const { watch } = this;
    const since = command[0]?.position ?? 0;
    const lines: SummaryLine[][] = [];
    const [changes, entries]: [RecordChange[], BookEntry[]] = [[], []];
    for (const { type, data, id, position } of command)
      if (type === 'AccountDeclared') lines.push(watch.noteAccount(data.account, data.attributes, since));
      else if (type === 'EntryPosted') {
        lines.push(watch.noteEntry(data, since));
        entries.push({ id, position, entry: data });
      } else if (type === 'RecordChanged') {
        lines.push(watch.noteRecord(data, since));
        changes.push(data);
      }
    if (changes.length === 0 && watch.isEmpty) return joined(lines);

    const unclaimed = new Map(entries.map((entry) => [entry.id, entry]));
    const posted = new Map<string, PostedVersion>();
    for (const { kind, record } of changes)
      if (kind === 'stock-movement')
        lines.push(stockLinesOf(record as MovementSet), gapLinesOfMovements(record as MovementSet));
      else if (kind === 'order') lines.push(this.linesOfOrder(record as Order));
      else if (openItemKinds.includes(kind) && (record as Trade | Funds).history.length > 0) {
        const version = this.versionOf(record as Trade | Funds);
        posted.set(version.item.id, version);
        lines.push(...this.linesOfVersion(version, unclaimed));
      }
    for (const entry of unclaimed.values()) lines.push(taxLinesOfEntry(entry, watch));
    for (const { entry } of entries)
      for (const posting of entry.postings) {
        if (!watch.has(posting.account)) continue;
        const [date, owner] = [postingDate(entry, posting), posted.get(entry.document ?? '')];
        const key = postedKeyOf(entry, posting, owner && owner.date <= date ? owner.item.side : null);
        lines.push([lineOf(postedSummary, key, date, posting.amount.quantity, weightOf(posting).quantity)]);
      }
    return joined(lines);
  }

  private linesOfOrder({ id, date, history }: Order): SummaryLine[] {
    const [known] = this.memos.get(id) ?? [0];
    if (history.length > known) this.remember(id, [history.length]);
    return gapLinesOfOrder(history.slice(known), date);
  }

  private versionOf(item: Trade | Funds): PostedVersion {
    const { date = item.date, closed } = openItemColumns(item);
    return { item, date, closed, steps: item.history.slice(this.memos.get(item.id)?.[0]) };
  }

  private linesOfVersion(version: PostedVersion, entries: Map<string, BookEntry>): SummaryLine[][] {
    const { item, date, steps } = version;
    const isFirst = steps.length === item.history.length;
    const lines = [stepLinesOf(version), this.changesOfStanding(version)];
    if (isFirst) lines.push(firstLinesOf(version, (account) => this.watch.isPartyAccount(account)));
    if (isTrade(item)) lines.push(gapLinesOfTrade(steps, date));
    if (!('lines' in item)) return lines;
    lines.push(taxLinesOfSteps(item, steps, entries, this.watch));
    if (isFirst) lines.push(accountUsesOf(item).map((key) => lineOf(taxAccountSummary, key, date)));
    return lines;
  }

  private changesOfStanding(version: PostedVersion): SummaryLine[] {
    const { item } = version;
    const standing = netted(
      standingLinesOf(version).map(({ summary, key, date = null, value }) => [summary, key, date, value]),
    );
    const [known, ...before] = this.memos.get(item.id) ?? [0];
    // Most payments leave nothing standing, and reading their steps twice adds nothing.
    if (known > 0 || standing.length > 0 || 'lines' in item)
      this.remember(item.id, [item.history.length, ...standing]);
    const undone = before.map(([summary, key, date, value]): Standing => [summary, key, date, negate(value)]);
    const actionDate = laterOf(version.date, item.history.at(-1)?.date);
    return (undone.length === 0 ? standing : netted([...standing, ...undone])).map(
      ([summary, key, date, value]) => ({ summary, key, date: date ?? actionDate, quantity: '0', value }),
    );
  }

  private remember(id: string, memo: DocumentMemo): void {
    this.memos.set(id, memo);
    this.changed.add(id);
  }
}

/** One for each summary, key and date that does not come to zero. */
function netted(lines: Standing[]): Standing[] {
  const totals = new Map<string, Standing>();
  for (const [summary, key, date, value] of lines) {
    const place = JSON.stringify([summary, key, date]);
    const before = totals.get(place)?.[3];
    totals.set(place, [summary, key, date, before === undefined ? value : add(before, value)]);
  }
  return [...totals.values()].filter(([, , , value]) => !isZero(value));
}

/** As `flat`, which takes several times as long. */
function joined(lists: SummaryLine[][]): SummaryLine[] {
  const all: SummaryLine[] = [];
  for (const list of lists) for (const line of list) all.push(line);
  return all;
}
