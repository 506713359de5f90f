/** One pass over a log, with nothing but its lines and the auditor's checkpoints. */
import { isIsoDate, type IsoDate } from '@counterfoil/calendar';
import { eventVersions, isBalanced, type Entry } from '@counterfoil/ledger';
import { CheckpointWatch, type Checkpoint, type Head } from './checkpoints';
import { TrialBalance, type AccountSum, type Offsets } from './trial-balance';

type Lines = AsyncIterable<string> | Iterable<string>;
type Sound = Head & { ok: true };
type Fault = { ok: false; position: number; cause: string };

interface LoggedEvent extends Head {
  type: string;
  version: number;
  recordedAt: string;
  data: unknown;
}

/** Gives a cause to reject an event, if there is one. */
type Inspector = (event: LoggedEvent) => string | undefined;

/** Checks the hash chain of a log, and shows `inspect` each event that continues it: the event store's `verifyLog`. */
export type ChainVerifier = (lines: Lines, inspect: Inspector) => Promise<Sound | Fault>;

export type Verified = Sound & { checkpoints?: CheckpointWatch['matched'] };

export interface AuditRequest {
  checkpoints?: Checkpoint[];
  /** A position, or a time of recording. The whole log is checked all the same. */
  asOf?: number | Date;
  /** The last business date that counts. */
  to?: IsoDate;
  /** Is shown each sound event that counts, and may give a cause to reject it. */
  follow?: Inspector;
}

export interface Audited extends Verified {
  entries: number;
  /** The last event that the trial balance includes. Position 0 is before the first. */
  asOf: { position: number; hash?: string };
  accounts: AccountSum[];
  offsets: Offsets;
}

/** Checks the chain, and holds it against the checkpoints if there are any. */
export async function verifyAgainst(
  verifyChain: ChainVerifier,
  lines: Lines,
  checkpoints: Checkpoint[] | undefined,
  inspect?: Inspector,
): Promise<Verified | Fault> {
  const watch = checkpoints && new CheckpointWatch(checkpoints);
  const verdict = await verifyChain(lines, (event) => watch?.faultAt(event) ?? inspect?.(event));
  if (!verdict.ok || watch === undefined) return verdict;
  const cause = watch.faultAtEnd();
  if (cause !== undefined) return { ok: false, position: verdict.position + 1, cause };
  return { ...verdict, checkpoints: watch.matched };
}

/** Also checks that time never runs back and that every entry balances, and adds the entries up. */
export async function auditLog(
  verifyChain: ChainVerifier,
  lines: Lines,
  { checkpoints, asOf, to, follow }: AuditRequest = {},
): Promise<Audited | Fault> {
  const trialBalance = new TrialBalance(to);
  let reached: Audited['asOf'] = { position: 0 };
  let [entries, latestTime] = [0, -Infinity];
  const verdict = await verifyAgainst(verifyChain, lines, checkpoints, (event) => {
    const { position, hash, recordedAt, type, version, data } = event;
    const time = typeof recordedAt === 'string' ? Date.parse(recordedAt) : NaN;
    if (!(time >= latestTime)) return 'its time of recording is missing, or before that of the event before';
    latestTime = time;
    const counts =
      asOf === undefined || (typeof asOf === 'number' ? position <= asOf : time <= asOf.getTime());
    if (counts) reached = { position, hash };
    if (type !== 'EntryPosted') return counts ? follow?.(event) : undefined;
    if (version !== eventVersions.EntryPosted) return 'its version needs a later release of Counterfoil';
    if (!isEntry(data)) return 'it is not a well-formed entry';
    if (!isBalanced(data.postings)) return 'its postings do not balance';
    entries++;
    if (!counts) return undefined;
    trialBalance.add(data);
    return follow?.(event);
  });
  return verdict.ok
    ? {
        ...verdict,
        entries,
        asOf: reached,
        accounts: trialBalance.accounts(),
        offsets: trialBalance.offsets(),
      }
    : verdict;
}

/** A cost is an amount times a price, so it may have more digits than any amount that was sent. */
const decimal = /^-?\d{1,2000}(\.\d{1,2000})?$/;

const fieldsOf = (value: unknown): Record<string, unknown> => Object(value) as Record<string, unknown>;
const isDate = (value: unknown): boolean => typeof value === 'string' && isIsoDate(value);

/** Anyone can compute a hash, so a valid one does not show that the data has the shape of an entry. */
function isEntry(data: unknown): data is Entry {
  const { date, postings } = fieldsOf(data);
  return isDate(date) && Array.isArray(postings) && postings.every(isPosting);
}

function isPosting(posting: unknown): boolean {
  const { account, amount, date, cost, price, lot } = fieldsOf(posting);
  return (
    typeof account === 'string' &&
    isAmount(amount) &&
    (date === undefined || isDate(date)) &&
    [cost, price, fieldsOf(lot)['price']].every((other) => other === undefined || isAmount(other))
  );
}

function isAmount(amount: unknown): boolean {
  const { quantity, commodity } = fieldsOf(amount);
  return typeof quantity === 'string' && decimal.test(quantity) && typeof commodity === 'string';
}
