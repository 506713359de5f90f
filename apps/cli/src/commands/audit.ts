import { auditLog, differencesBetween, type Audited, type Difference } from '@counterfoil/audit';
import { addDays, isIsoDate } from '@counterfoil/calendar';
import { verifyLog } from '@counterfoil/event-store';
import { UserError } from '@counterfoil/runtime';
import { plural } from '@counterfoil/text';
import { describeAudit } from '../audit/audit-text';
import { openLog, sound } from '../audit/log-lines';
import { trustedCheckpoints } from '../audit/trust';
import { print } from '../output';
import { connectTo, whenProjected } from '../remote';
import type { VerifyOptions } from './verify';

export interface AuditOptions extends VerifyOptions {
  asOf?: string;
  to?: string;
  json?: boolean;
}

export async function audit(file: string | undefined, options: AuditOptions): Promise<void> {
  const { book, to, json } = options;
  if (to !== undefined && !isIsoDate(to)) throw new UserError('--to must be a date such as 2026-12-31');
  const asOf = options.asOf === undefined ? undefined : parseMoment(options.asOf);
  const checkpoints = trustedCheckpoints(options);
  const { name, lines } = openLog(file, book);
  const audited = sound(await auditLog(verifyLog, lines, { checkpoints, asOf, to }), name, book);
  if (typeof asOf === 'number' && asOf > audited.position)
    throw new UserError(`--as-of: the log ends at position ${audited.position}`);
  const differences = book === undefined ? undefined : await compareWithServer(audited, name, to);
  const count = differences?.length ?? 0;
  await print([
    json
      ? `${JSON.stringify({ ...audited, ok: count === 0, to, differences }, null, 2)}\n`
      : describeAudit(audited, to, differences),
  ]);
  if (count > 0)
    throw new UserError(
      `the server's reports differ from the log in ${plural(count, 'account')}; "counterfoil rebuild" makes them again`,
    );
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
