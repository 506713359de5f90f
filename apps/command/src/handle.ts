/** The steps from a command to staged events. They run inside the book's writer. */
import { newEventId, seal, type LoggedEvent, type SealedEvent } from '@counterfoil/event-store';
import {
  decide,
  entriesNeeded,
  eventVersions,
  timelinesNeeded,
  todayIn,
  upgradeEvent,
  type BookEvent,
  type BookState,
  type Catalog,
  type Command,
  type PostedEntry,
  type Timeline,
} from '@counterfoil/ledger';
import type { Job } from '@counterfoil/records';
import { Problem } from '@counterfoil/service-kit';
import { hasTaxCodes } from '@counterfoil/tax';
import { checkFilesKnown, namesFiles } from './attachments/known-files';
import { eventsOfJob, withFollowUp } from './records/run-job';
import { problemOf } from './refusals';
import { taxedCommand } from './tax/taxed-command';
import type { BookMemory } from './writer/book-memory';

export interface Sender {
  actor: string;
  /** `request` is the hash of what was asked. */
  idempotency?: { key: string; request: string };
  /** The span of its request or message, if that is traced. */
  traceparent?: string;
}

/** What a command recorded. Answers are made from this alone, so that a retry gets the same one. */
export interface Receipt {
  position: number;
  events: LoggedEvent[];
}

/** A command, a function that makes one from the book's state just before it is decided, or a job on records. */
export type Instruction = Command | ((catalog: Catalog) => Command) | JobWithFile;

/** `beforeRecording` stores a file once the job is accepted, so that the log never names one that was not kept. */
type JobWithFile = Job & { beforeRecording?: () => Promise<void> };

export async function handle(
  memory: BookMemory,
  instruction: Instruction,
  sender: Sender,
  now: Date,
): Promise<Receipt> {
  const earlier = await earlierReceipt(memory, sender);
  if (earlier !== undefined) return earlier;
  const events = await eventsFor(memory, instruction, now, sender.idempotency !== undefined);
  if (namesFiles(events)) await checkFilesKnown(memory, events);
  if ('beforeRecording' in instruction) await instruction.beforeRecording?.();
  const sealed = sealCommand(memory, events, sender, now);
  memory.stage(sealed);
  return { position: memory.head.position, events: sealed.map(({ event }) => upgradeEvent(event)) };
}

export async function eventsFor(
  memory: BookMemory,
  instruction: Instruction,
  now: Date,
  alwaysRecord = false,
): Promise<BookEvent[]> {
  const today = todayIn(memory.catalog.settings, now);
  if ('run' in instruction)
    return withFollowUp(memory, await eventsOfJob(memory, instruction, today, now), today);
  let command = typeof instruction === 'function' ? instruction(memory.catalog) : instruction;
  if (hasTaxCodes(command)) command = await taxedCommand(memory, command, today);
  const decision = decide(command, { ...(await recall(memory, command)), today }, { alwaysRecord });
  if (!decision.ok) throw problemOf(decision.refusal);
  return withFollowUp(memory, decision.events, today);
}

export async function earlierReceipt(
  memory: BookMemory,
  { idempotency }: Sender,
): Promise<Receipt | undefined> {
  if (idempotency === undefined) return undefined;
  const [earlier] = await memory.facts('key', idempotency.key);
  if (earlier === undefined) return undefined;
  if (earlier.request !== idempotency.request) {
    const detail = `this Idempotency-Key was used at position ${earlier.to} for a different request`;
    throw new Problem(409, 'idempotency_key_reused', detail, { field: 'Idempotency-Key' });
  }
  return { position: earlier.to, events: await memory.events(earlier.from, earlier.to) };
}

/** Fetches the parts of the book's history that the command is decided on. */
export async function recall(memory: BookMemory, command: Command): Promise<BookState> {
  const { catalog } = memory;
  const entries = new Map<string, PostedEntry>();
  for (const id of entriesNeeded(command, catalog)) {
    const entry = await memory.entry(id);
    if (entry !== undefined) entries.set(id, entry);
  }
  const timelines = new Map<string, Timeline>();
  for (const account of timelinesNeeded(command, catalog, entries))
    timelines.set(account, await memory.timeline(account));
  return { catalog, entries, timelines };
}

function sealCommand(
  { book, head }: BookMemory,
  events: (BookEvent & { id?: string })[],
  { actor, idempotency, traceparent }: Sender,
  now: Date,
): SealedEvent[] {
  // A clock that is set back must not reorder history for `asOf`.
  const clock = now.toISOString();
  const recordedAt = clock > head.recordedAt ? clock : head.recordedAt;
  const last = head.position + events.length;
  let previousHash = head.hash;
  return events.map(({ type, data, id }, index) => {
    const position = head.position + index + 1;
    const sealed = seal({
      book,
      position,
      id: id ?? newEventId(position),
      type,
      version: eventVersions[type],
      recordedAt,
      actor,
      data,
      commandEndsAt: position < last ? last : undefined,
      idempotency: position === last && idempotency ? { from: head.position + 1, ...idempotency } : undefined,
      traceparent: position === last ? traceparent : undefined,
      previousHash,
    });
    previousHash = sealed.event.hash;
    return sealed;
  });
}
