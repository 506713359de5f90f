import { attachmentLists } from '@counterfoil/attachments';
import { recordKinds } from '@counterfoil/business';
import type { AuditStep } from '@counterfoil/contract';
import { positionOfId, type LoggedEvent } from '@counterfoil/event-store';
import type { RecordKind } from '@counterfoil/records';
import { eventsAfter, eventsAt, logLineOf, recordingOf, type AuditedBook } from './events-at';

/** A record lists the ids of its entries, all together or by the step that posted them. */
interface Poster {
  id: string;
  entries?: string[];
  history?: { entries?: string[] }[];
}

/** From its draft, if it had one, to its reversal. Undefined if the book has no such entry. */
export async function entryHistory(audited: AuditedBook, id: string): Promise<AuditStep[] | undefined> {
  const { source } = audited;
  const found = await source.entry(id);
  if (found === undefined) return undefined;
  const reversal = found.reversedBy === undefined ? undefined : positionOfId(found.reversedBy);
  const events = await eventsAt(audited, [
    ...(await source.audit.versionsOf(found.position)),
    ...(reversal === undefined ? [] : [reversal]),
    ...(await changesOfFiles(audited, id)),
  ]);
  const draftId = events[0] && (await draftBehind(audited, events[0]));
  const saved = draftId === undefined ? [] : await source.audit.savesOfDraft(draftId);
  return [...(await eventsAt(audited, saved)), ...events].map((event) => stepOf(event, id));
}

/** Each version of a document or other record, and the entries posted for it. Undefined if there is none. */
export async function recordHistory(
  audited: AuditedBook,
  kind: string,
  id: string,
): Promise<AuditStep[] | undefined> {
  const recordKind = recordKinds.find(({ name }) => name === kind);
  if (recordKind === undefined) return undefined;
  const versions = await audited.source.records.history(recordKind as RecordKind<Poster>, id);
  if (versions.length === 0) return undefined;
  const entries = versions
    .flatMap(({ record }) => [record, ...(record.history ?? [])])
    .flatMap((poster) => poster.entries ?? [])
    .flatMap((entryId) => positionOfId(entryId) ?? []);
  const events = await eventsAt(audited, [
    ...versions.map(({ position }) => position),
    ...entries,
    ...(await changesOfFiles(audited, id)),
  ]);
  return events.map((event) => stepOf(event, id));
}

async function changesOfFiles({ source }: AuditedBook, id: string): Promise<number[]> {
  return (await source.records.history(attachmentLists, id)).map(({ position }) => position);
}

/** A command that posts drafts ends by removing them, in the order of its entries. */
async function draftBehind(audited: AuditedBook, posted: LoggedEvent): Promise<string | undefined> {
  const { position, commandEndsAt } = posted;
  if (commandEndsAt === undefined) return undefined;
  const [last] = await eventsAt(audited, [commandEndsAt]);
  if (last?.type !== 'DraftRemoved') return undefined;
  const rest = await eventsAfter(audited.log, audited.book, position, commandEndsAt - position);
  const removal = rest.at(-1 - rest.filter(({ type }) => type === 'EntryPosted').length);
  return removal?.type === 'DraftRemoved' ? removal.data.draftId : undefined;
}

function stepOf(event: LoggedEvent, id: string): AuditStep {
  const step = { ...recordingOf(event), event: logLineOf(event) };
  if (event.type === 'DraftSaved')
    return { action: event.data.state === 'draft' ? 'drafted' : event.data.state, ...step };
  if (event.type === 'RecordChanged') return { action: event.data.action, ...step };
  if (event.type === 'EntryStatusChanged') return { action: 'status-changed', ...step };
  const isReversal = event.type === 'EntryPosted' && event.id !== id && event.data.reverses !== undefined;
  return { action: isReversal ? 'reversed' : 'posted', entryId: event.id, ...step };
}
