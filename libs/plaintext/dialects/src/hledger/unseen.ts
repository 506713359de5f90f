/** `import` and `print --new` remember, in `.latest.FILE`, the last date that they saw, once for each transaction on it. */
import { posix } from 'node:path';
import { isIsoDate } from '@counterfoil/calendar';
import { formatOf, JournalError } from '@counterfoil/journal';
import { compareText, InputError, quoted } from '@counterfoil/text';
import type { Host } from '../host';
import { entryText } from './entry-text';
import { asLines } from './name-lists';
import { matchingEntries, type Numbered } from './print-text';
import type { Report } from './report';

export interface Unseen {
  entries: Numbered[];
  /** In the styles of the journal that they are for. */
  text(target: Report): string;
  markSeen(): void;
}

export async function unseenEntries(
  paths: string[],
  host: Host,
  open: (path: string) => Promise<Report>,
): Promise<Unseen> {
  const marks = new Map<string, string>();
  const found: (Numbered & { report: Report })[] = [];
  for (const named of paths) {
    const { path } = formatOf(named);
    const markFile = posix.join(posix.dirname(path), `.latest.${posix.basename(path)}`);
    const seen = (host.files().read(markFile) ?? '')
      .split(/\s+/)
      .filter(Boolean)
      .map((date) => date.replace(/[/.]/g, '-'));
    if (!seen.every(isIsoDate)) throw new InputError(`${markFile} should hold only dates`);
    const report = await open(named);
    const all = await matchingEntries(report);
    const [last = ''] = seen;
    let skipped = 0;
    const fresh = all.filter(
      ({ entry: { date } }) => date > last || (date === last && ++skipped > seen.length),
    );
    for (const item of fresh) found.push({ ...item, report });
    const newest = fresh.at(-1)?.entry.date;
    if (newest !== undefined && path !== '-')
      marks.set(markFile, asLines(all.map(({ entry }) => entry.date).filter((date) => date === newest)));
  }
  found.sort((a, b) => compareText(a.entry.date, b.entry.date));
  return {
    entries: found,
    text(target) {
      const styles = new Map(
        [...new Set(found.map(({ report }) => report))].map((report) => [
          report,
          target.amounts.over(report.amounts),
        ]),
      );
      return found
        .map(({ entry, report }) => entryText(entry, styles.get(report) ?? target.amounts, false))
        .join('');
    },
    markSeen() {
      for (const [path, text] of marks) host.writeFile?.(path, text);
    },
  };
}

/** Appends only if the journal would still read, so that it is never left broken. */
export function appendEntries(path: string, text: string, host: Host, read: (host: Host) => unknown): void {
  if (path === '-' || formatOf(path).format !== 'journal' || host.appendFile === undefined)
    throw new InputError(`cannot add transactions to ${quoted(path)}`);
  const before = host.files().read(path) ?? '';
  const added = `${before === '' || before.endsWith('\n') ? '' : '\n'}\n${text.trimEnd()}\n`;
  const files: Host['files'] = (encoding) => {
    const disk = host.files(encoding);
    return { ...disk, read: (other) => (other === path ? before + added : disk.read(other)) };
  };
  try {
    read({ ...host, files });
  } catch (error) {
    throw error instanceof JournalError
      ? new InputError(`nothing was added, because the journal would not be valid:\n${error.message}`)
      : error;
  }
  host.appendFile(path, before.includes('\r\n') ? added.replaceAll('\n', '\r\n') : added);
}
