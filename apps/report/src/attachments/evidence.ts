/** The files that support something: its own, and those of the records behind it. */
import { attachedNow, attachmentLists, attachments, type Holder } from '@counterfoil/attachments';
import { importJobs, statementLines, type StatementLine } from '@counterfoil/banking';
import { attachableKinds } from '@counterfoil/business';
import { addDays, earlierOf, type IsoDate } from '@counterfoil/calendar';
import type { AttachedFile } from '@counterfoil/contract';
import type { BookSource } from '@counterfoil/read-models';
import { kindNameOf, type Identified } from '@counterfoil/records';

type Subject = Identified & Holder;

/** Nothing leads from an entry to its bank line, so the lines with files are searched this far around its date. */
const lineDaysApartMax = 92;
const latestSearchedDate = '9999-01-01';

/** Undefined if the book has nothing of that id that takes files. */
export async function evidenceFor(source: BookSource, id: string): Promise<AttachedFile[] | undefined> {
  const subjects = (await entryWithSources(source, id)) ?? (await recordWithSources(source, id));
  if (subjects === undefined) return undefined;
  const files = new Map<string, AttachedFile>();
  for (const subject of subjects)
    for (const fileId of attachedNow(subject, await source.records.get(attachmentLists, subject.id))) {
      const file = files.has(fileId) ? undefined : await source.records.get(attachments, fileId);
      if (file !== undefined) files.set(fileId, { ...file, to: subject.id });
    }
  return [...files.values()];
}

async function entryWithSources(source: BookSource, id: string): Promise<Subject[] | undefined> {
  const entry = (await source.entry(id))?.entry;
  if (entry === undefined) return undefined;
  const subjects: Subject[] = [{ id, attachments: entry.attachments }];
  for (const other of new Set([entry.document, entry.payment]))
    if (other !== undefined) subjects.push(...((await recordWithSources(source, other)) ?? []));
  return [...subjects, ...(await linesWithFiles(source, id, entry.date))];
}

async function recordWithSources({ records }: BookSource, id: string): Promise<Subject[] | undefined> {
  const kind = attachableKinds.find(({ name }) => name === kindNameOf(id));
  const record = kind && (await records.get(kind, id));
  if (record === undefined) return undefined;
  const job =
    kind?.name === statementLines.name && (await records.get(importJobs, (record as StatementLine).job));
  return job ? [record, job] : [record];
}

async function linesWithFiles({ records }: BookSource, entryId: string, date: IsoDate): Promise<Subject[]> {
  const days = {
    from: addDays(date, -lineDaysApartMax),
    to: addDays(earlierOf(date, latestSearchedDate), lineDaysApartMax),
  };
  const found: StatementLine[] = [];
  for await (const lists of records.scan(attachmentLists, days)) {
    if (lists.length === 0) continue;
    const lines = await records.page(statementLines, { ids: lists.map(({ id }) => id) }, lists.length);
    found.push(
      ...lines.records.filter(
        ({ links = [], entries = [] }) =>
          entries.includes(entryId) || links.some(({ entry }) => entry === entryId),
      ),
    );
  }
  return found;
}
