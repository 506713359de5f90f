import { attachmentIn } from '@counterfoil/attachment-store';
import type { Attachment } from '@counterfoil/attachments';
import { auditLog, differencesBetween, type Audited, type Difference } from '@counterfoil/audit';
import { addDays, isIsoDate } from '@counterfoil/calendar';
import { verifyLog } from '@counterfoil/event-store';
import { isZero } from '@counterfoil/money';
import { UserError } from '@counterfoil/runtime';
import { plural } from '@counterfoil/text';
import type { TieOut, TieOutCheck } from '@counterfoil/tie-out';
import { badFilesIn, describeBadFiles, filesOfServer } from '../attachments/copying';
import { describeAudit } from '../audit/audit-text';
import { openLog, sound } from '../audit/log-lines';
import { TieOutOfLog } from '../audit/tie-out-of-log';
import { trustedCheckpoints } from '../audit/trust';
import { printable } from '../figures-table';
import { print } from '../output';
import { connectTo, whenProjected } from '../remote';
import { describeTieOut } from '../tie-out/tie-out-text';
import type { VerifyOptions } from './verify';

export interface AuditOptions extends VerifyOptions {
  asOf?: string;
  to?: string;
  json?: boolean;
  tieOut?: boolean;
  attachments?: boolean;
}

export async function audit(file: string | undefined, options: AuditOptions): Promise<void> {
  const { book, to, json } = options;
  if (to !== undefined && !isIsoDate(to)) throw new UserError('--to must be a date such as 2026-12-31');
  const asOf = options.asOf === undefined ? undefined : parseMoment(options.asOf);
  const checkpoints = trustedCheckpoints(options);
  const { name, lines } = openLog(file, book);
  const ofLog = options.tieOut === false ? undefined : new TieOutOfLog();
  const follow = ofLog?.follow.bind(ofLog);
  const files = new Map<string, Attachment>();
  const audited = sound(
    await auditLog(verifyLog, notingFiles(lines, files), { checkpoints, asOf, to, follow }),
    name,
    book,
  );
  if (typeof asOf === 'number' && asOf > audited.position)
    throw new UserError(`--as-of: the log ends at position ${audited.position}`);
  const differences = book === undefined ? undefined : await compareWithServer(audited, name, to);
  const count = differences?.length ?? 0;
  const tieOut = await ofLog?.on(to);
  const tieOutDifferences =
    book === undefined || tieOut === undefined ? undefined : await differingChecks(book, tieOut);
  const differing = tieOutDifferences ?? [];
  const checksFiles = book !== undefined && options.attachments !== false;
  const bad = checksFiles ? await badFilesIn(filesOfServer(connectTo(book)), book, [...files.values()]) : [];
  const attachments = files.size === 0 ? undefined : { count: files.size, isChecked: checksFiles, bad };
  await print([
    json
      ? `${JSON.stringify({ ...audited, ok: count + differing.length + bad.length === 0, to, differences, tieOut, tieOutDifferences, attachments }, null, 2)}\n`
      : describeAudit(audited, to, differences) +
        describeOwnTieOut(tieOut, tieOutDifferences) +
        (bad.length === 0 ? describeFiles(files.size, checksFiles) : ''),
  ]);
  if (bad.length > 0) throw new UserError(describeBadFiles(audited.book, bad));
  if (count > 0)
    throw new UserError(
      `the server's reports differ from the log in ${plural(count, 'account')}; "counterfoil rebuild" makes them again`,
    );
  if (differing.length > 0)
    throw new UserError(
      `the server's tie-out differs from the log's in ${printable(differing.join(', '))}; "counterfoil rebuild" makes it again`,
    );
}

/** A line is looked at only once the next is asked for, by when it has been found sound. */
async function* notingFiles(
  lines: AsyncIterable<string>,
  files: Map<string, Attachment>,
): AsyncIterable<string> {
  for await (const line of lines) {
    yield line;
    const file = attachmentIn(line);
    if (file !== undefined) files.set(file.id, file);
  }
}

function describeFiles(count: number, isChecked: boolean): string {
  if (count === 0) return '';
  return isChecked
    ? `ok: the server has ${plural(count, 'attachment')}, each with the hash that the log gives\n`
    : `not checked: ${plural(count, 'attachment')}, which only the server has\n`;
}

/** The names of the checks that the server gives otherwise, or not at all. */
async function differingChecks(book: string, { position, date, checks }: TieOut): Promise<string[]> {
  const reported = await connectTo(book).callRoute('GET /tie-out', { query: { asOf: position, date } });
  const [ours, theirs] = [checks, reported.checks].map((all) => new Set(all.map(figuresOf)));
  const differing = [...checks, ...reported.checks].filter(
    (check) => !ours?.has(figuresOf(check)) || !theirs?.has(figuresOf(check)),
  );
  return [...new Set(differing.map(({ name }) => name))];
}

const figuresOf = ({ name, bankAccount, ledger, detail, items, unexplained }: TieOutCheck): string =>
  JSON.stringify([name, bankAccount, ledger, detail, items.map(({ amount }) => amount).sort(), unexplained]);

/** A book with nothing in any control account has nothing to show. */
function describeOwnTieOut(tieOut: TieOut | undefined, differing: string[] | undefined): string {
  const isEmpty = ({ ledger, detail, items }: TieOutCheck): boolean =>
    isZero(ledger) && isZero(detail) && items.length === 0;
  if (tieOut === undefined || tieOut.checks.every(isEmpty)) return '';
  return `\n${describeTieOut(tieOut)}${differing?.length === 0 ? '\nok: the server reports the same tie-out\n' : ''}`;
}

async function compareWithServer(
  { book, position, hash, asOf, accounts }: Audited,
  name: string,
  to: string | undefined,
): Promise<Difference[]> {
  const client = connectTo(book);
  const { events, position: head } = await client.audit.log({ before: position + 1, limit: 1 });
  if (head < position)
    throw new UserError(`the server's log ends at position ${head}, but ${name} goes on to ${position}`);
  if (events[0]?.hash !== hash)
    throw new UserError(
      `the server's log is not the one in ${name}: their hashes at position ${position} differ`,
    );
  await whenProjected(client, asOf.position);
  const end = to === undefined || to === '9999-12-31' ? undefined : addDays(to, 1);
  const reported = await client.balance({ asOf: asOf.position, end });
  return differencesBetween(accounts, reported.accounts);
}

function parseMoment(text: string): number | Date {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  const time = new Date(text);
  if (isIsoDate(text.slice(0, 10)) && /T.+(Z|[-+]\d\d:\d\d)$/.test(text) && !Number.isNaN(time.getTime()))
    return time;
  throw new UserError('--as-of must be a position, or a time with its zone such as 2026-03-01T12:00:00Z');
}
