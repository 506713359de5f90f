/**
 * Finds what a statement's lines could be matched to by reading the log, so that posting need not keep an index for it.
 * What has been read is remembered, and only newer events are read again.
 */
import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { bankPostingOf, openDocumentOf, type BankPosting, type OpenDocument } from '@counterfoil/banking';
import type { EventStore, LoggedEvent } from '@counterfoil/event-store';
import { upgradeEvent } from '@counterfoil/ledger';
import type { Trade } from '@counterfoil/open-items';
import { LRUCache } from 'lru-cache';

export interface AccountScan {
  position: number;
  postings: BankPosting[];
  voided: Set<string>;
  documents: Map<string, OpenDocument>;
}

const eventsPerRead = 2_000;
const rememberedItemsMax = 300_000;
const rememberedMs = 10 * 60_000;

export class AccountScans {
  private readonly scans = new LRUCache<string, AccountScan>({
    ...{ maxSize: rememberedItemsMax, ttl: rememberedMs, ttlAutopurge: true },
    sizeCalculation: ({ postings, voided, documents }) => 1 + postings.length + voided.size + documents.size,
  });

  constructor(private readonly log: EventStore) {}

  async of(book: string, account: string): Promise<AccountScan> {
    const key = `${book} ${account}`;
    const scan = this.scans.get(key) ?? {
      position: 0,
      postings: [],
      voided: new Set<string>(),
      documents: new Map(),
    };
    // Taken out meanwhile, so that two readers never add to one scan.
    this.scans.delete(key);
    const mention = `"account":${JSON.stringify(account)}`;
    const head = await this.log.head(book);
    while (scan.position < head) {
      const lines = await this.log.read(book, scan.position, eventsPerRead);
      if (lines.length === 0) throw new Error(`The log of ${book} has a gap after ${scan.position}`);
      for (const line of lines) {
        const matters =
          /"kind":"(invoice|bill)"/.test(line) ||
          (line.includes(mention) && !line.includes('"kind":"statement-line"'));
        if (matters) note(scan, account, upgradeEvent(JSON.parse(line) as LoggedEvent));
      }
      scan.position += lines.length;
      await yieldToOthers();
    }
    this.scans.set(key, scan);
    return scan;
  }
}

function note(scan: AccountScan, account: string, event: LoggedEvent): void {
  if (event.type === 'EntryPosted') {
    for (const [index, posting] of event.data.postings.entries()) {
      const own = posting.account === account ? bankPostingOf(event.id, event.data, index) : undefined;
      if (own !== undefined) scan.postings.push(own);
    }
  } else if (event.type === 'RecordChanged') {
    const { kind, id, record } = event.data;
    if ((record as { state?: string }).state === 'void') scan.voided.add(id);
    const open = kind === 'invoice' || kind === 'bill' ? openDocumentOf(record as Trade) : undefined;
    if (open === undefined) scan.documents.delete(id);
    else scan.documents.set(id, open);
  }
}
