import { setImmediate as yieldToOthers } from 'node:timers/promises';
import {
  filesInMemory,
  formatOf,
  JournalError,
  readJournalInSteps,
  separatorOf,
  type Journal,
  type JournalItem,
  type Option,
} from '@counterfoil/journal';
import {
  fingerprintOf,
  importFactOf,
  importRecordOf,
  matchRecords,
  missingFromStatement,
  planImport,
  type HeldRecord,
  type ImportFact,
  type ImportPlan,
  type Matching,
  type MissingRecord,
} from '@counterfoil/journal-import';
import {
  attempt,
  type Catalog,
  checkLimitsInSequence,
  checkImportedEntries,
  entriesIn,
  isLimited,
  setsLimit,
  todayIn,
  type BookEvent,
  type Dialect,
  type ImportSummary,
  type Posting,
} from '@counterfoil/ledger';
import { Problem } from '@counterfoil/service-kit';
import { InputError, plural } from '@counterfoil/text';
import { earlierReceipt, handle, recall, type Receipt, type Sender } from '../handle';
import { ItemPacker } from './packed-items';
import { problemOf } from '../refusals';
import type { BookMemory } from '../writer/book-memory';
import type { Task } from '../writer/book-writer';

export interface ImportRequest {
  /** By path. The first is the journal, and the rest are what it includes. */
  files: Map<string, string>;
  source?: string;
  dialect?: Dialect;
  auto?: boolean;
  options?: Option[];
  amend?: boolean;
  /** Only says what would be imported. */
  isPreview?: boolean;
}

export type ImportResult = ImportSummary & { position: number };

export interface ImportHost {
  submit<Result>(task: Task<Result>): Promise<Result>;
  now(): Date;
  /** Hears how many records are written, and may throw to stop the import between two commits. */
  onProgress(done: number, total: number): void;
}

const eventsPerCommit = 2_500;
const itemsPerPause = 2_000;
const changesShownMax = 100;
/** As objects, a journal takes about eight bytes for each character. Packing a longer one costs a fifth more time. */
const unpackedLengthMax = 16 * 2 ** 20;

/**
 * One import. The whole file is read, compared with the book and tried against its rules first. Then it is
 * written in commits of bounded size, between which other commands run. If that is interrupted,
 * the next import finds the written part unchanged and adds the rest.
 */
export class ImportRun {
  private readonly root: string;
  private readonly source: string;
  /** The position up to which other people's events have been taken into account. */
  private seen = 0;

  constructor(
    private readonly request: ImportRequest,
    private readonly sender: Sender,
    private readonly host: ImportHost,
  ) {
    const [named = ''] = request.files.keys();
    this.root = formatOf(named).path;
    this.source = request.source ?? this.root.slice(this.root.lastIndexOf('/') + 1);
  }

  async run(): Promise<ImportResult> {
    const { earlier, preferred, today } = await this.host.submit(async (memory) => ({
      earlier: await earlierReceipt(memory, this.sender),
      preferred: memory.catalog.get('source', this.source)?.dialect,
      today: todayIn(memory.catalog.settings, this.host.now()),
    }));
    if (earlier !== undefined) return resultOf(earlier);
    const { plan, isRecorded } = await this.plan(await this.read(preferred, today));
    if (plan.eventCount === 0 && isRecorded && this.sender.idempotency === undefined) {
      return { position: this.seen, ...plan.summary };
    }
    await this.tryRules(plan);
    if (this.request.isPreview) return { position: this.seen, ...plan.summary };
    const total = plan.eventCount;
    let done = 0;
    for (const events of commitsOf(plan)) {
      this.host.onProgress(done, total);
      await this.write(events, { actor: this.sender.actor });
      done += events.length;
    }
    const receipt = await this.write([{ type: 'ImportCompleted', data: plan.summary }], this.sender);
    this.host.onProgress(total, total);
    return resultOf(receipt);
  }

  private async read(preferred: Dialect | undefined, today: string): Promise<Journal> {
    const { files, dialect, auto, options } = this.request;
    const length = [...files.values()].reduce((sum, text) => sum + text.length, 0);
    const packer = length > unpackedLengthMax ? new ItemPacker() : undefined;
    const reading = readJournalInSteps({
      files: filesInMemory(new Map([...files].map(([named, text]) => [formatOf(named).path, text]))),
      roots: [...files.keys()].slice(0, 1),
      options,
      today,
      dialect,
      preferred,
      auto,
      keep: packer && ((item): JournalItem => packer.pack(item)),
    });
    try {
      for (let step = reading.next(); ; step = reading.next()) {
        if (step.done) return step.value;
        await yieldToOthers();
      }
    } catch (error) {
      if (error instanceof InputError)
        throw new Problem(422, 'invalid_journal', error.message, { problems: [] });
      if (!(error instanceof JournalError)) throw error;
      throw new Problem(422, 'invalid_journal', error.message, { problems: error.problems });
    }
  }

  private async plan(journal: Journal): Promise<{ plan: ImportPlan; isRecorded: boolean }> {
    const { source, root, request } = this;
    const { position, catalog, factsBySource } = await this.host.submit(lookAtBook);
    this.seen = position;
    const sources = catalog.all('source');
    const isStatement = separatorOf[formatOf([...request.files.keys()][0] ?? '').format] !== undefined;
    const matching: Matching =
      sources.size === 0
        ? { isHeld: journal.items.map(() => false), missing: [], covers: [] }
        : matchRecords({
            source,
            isNamed: request.source !== undefined,
            isStatement,
            fingerprints: await fingerprintsOf(journal),
            sources,
            factsBySource,
          });
    if (matching.doubt !== undefined) {
      const { source: other, shared } = matching.doubt;
      const detail =
        `the file shares ${plural(shared, 'entry', 'entries')} with "${other}", imported earlier, but differs too much to be taken for it. ` +
        `Name its source: "${other}" if it is a new version of that file, or "${source}" if all its entries are new`;
      throw new Problem(409, 'import_ambiguous', detail, { field: 'source' });
    }
    const gone = await this.host.submit((memory) => stillInForce(matching.missing, memory));
    const missing = isStatement ? missingFromStatement(gone, journal, matching) : gone;
    const plan = planImport({ journal, source, root, catalog, matching, missing });
    if (plan.changes.length > 0 && !request.amend) {
      const detail = `${plural(plan.changes.length, 'record')} imported earlier ${plan.changes.length === 1 ? 'is' : 'are'} edited or gone in ${root}, so nothing was imported`;
      throw new Problem(409, 'import_changed', detail, {
        changes: plan.changes.slice(0, changesShownMax),
        total: plan.changes.length,
      });
    }
    // A source that is known but has no dialect was interrupted just before its last event.
    const known = sources.get(source);
    return { plan, isRecorded: known === undefined || known.dialect !== undefined };
  }

  private async tryRules(plan: ImportPlan): Promise<void> {
    const catalog = await this.host.submit((memory) => Promise.resolve(memory.catalog.copy()));
    const hasLimits = [...catalog.all('account').values()].some(setsLimit);
    // Nothing else refuses an entry of a journal, which has no unit, sub-ledger or kind.
    if (catalog.locks.length === 0 && !catalog.settings?.strict && !hasLimits) return;
    const today = todayIn(catalog.settings, this.host.now());
    const hasLimit = ({ account }: Posting): boolean => isLimited(account, catalog);
    const limited: BookEvent[][] = [];
    for (const events of commitsOf(plan)) {
      const checked = attempt(() => checkImportedEntries(entriesIn(events), { catalog, today }));
      if (!checked.ok) throw problemOf(checked.refusal);
      limited.push(
        events.filter((event) => event.type === 'EntryPosted' && event.data.postings.some(hasLimit)),
      );
      await yieldToOthers();
    }
    await this.host.submit(async (memory) => {
      const state = await recall(memory, { type: 'RecordImported', events: limited.flat() });
      const checked = attempt(() => checkLimitsInSequence(limited.map(entriesIn), state));
      if (!checked.ok) throw problemOf(checked.refusal);
    });
  }

  private async write(events: BookEvent[], sender: Sender): Promise<Receipt> {
    const receipt = await this.host.submit(async (memory) => {
      const declares = events.some(({ type }) => type === 'AccountDeclared');
      const since = await memory.events(this.seen + 1, memory.head.position);
      if (
        since.some(
          (event) => importFactOf(event) !== undefined || (declares && event.type === 'AccountDeclared'),
        )
      ) {
        throw new Problem(
          409,
          'import_overtaken',
          'someone else changed the book during the import; import again to finish',
        );
      }
      return handle(memory, { type: 'RecordImported', events }, sender, this.host.now());
    });
    this.seen = receipt.position;
    return receipt;
  }
}

async function fingerprintsOf({ items }: Journal): Promise<string[]> {
  const fingerprints: string[] = [];
  for (const item of items) {
    if (fingerprints.push(fingerprintOf(item)) % itemsPerPause === 0) await yieldToOthers();
  }
  return fingerprints;
}

async function lookAtBook(
  memory: BookMemory,
): Promise<{ position: number; catalog: Catalog; factsBySource: Map<string, ImportFact[]> }> {
  const factsBySource = new Map<string, ImportFact[]>();
  for (const name of memory.catalog.all('source').keys())
    factsBySource.set(name, await memory.facts('imported', name));
  return { position: memory.head.position, catalog: memory.catalog.copy(), factsBySource };
}

/** Leaves out what someone has already reversed or withdrawn through the API. */
async function stillInForce(held: HeldRecord[], memory: BookMemory): Promise<MissingRecord[]> {
  const records: MissingRecord[] = [];
  for (const item of held) {
    const event = await memory.event(item.id);
    const record = event && importRecordOf(event);
    if (record?.kind === 'entry') {
      const posted = await memory.entry(item.id);
      if (posted !== undefined && posted.reversedBy === undefined)
        records.push({ ...item, kind: 'entry', data: posted.entry });
    } else if (record?.kind === 'price' || (record && memory.catalog.get('budget', item.id)))
      records.push({ ...item, ...record });
  }
  return records;
}

function* commitsOf(plan: ImportPlan): Iterable<BookEvent[]> {
  let events: BookEvent[] = [];
  for (const step of plan.steps()) {
    if (events.push(...step) < eventsPerCommit) continue;
    yield events;
    events = [];
  }
  if (events.length > 0) yield events;
}

function resultOf({ position, events }: Receipt): ImportResult {
  const last = events.findLast(({ type }) => type === 'ImportCompleted');
  if (last?.type !== 'ImportCompleted')
    throw new Error(`The import that ended at ${position} has no summary`);
  return { position, ...last.data };
}
