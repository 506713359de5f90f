/** Making a hold, and the three ways in which it ends. */
import { laterOf, type IsoDate } from '@counterfoil/calendar';
import {
  checkEntry,
  completeDrafts,
  refuse,
  withAccountNames,
  type EntryDraft,
  type Posting,
} from '@counterfoil/ledger';
import { absolute, describeAmount, isNegative, isZero, negateAmount, type Amount } from '@counterfoil/money';
import { equals, exceeds, isPositive, sum, type UnitOfWork } from '@counterfoil/records';
import { taxedEntry } from '@counterfoil/tax';
import { holds, type HeldPosting, type Hold } from './records';

export type HoldInput = Pick<
  EntryDraft,
  'description' | 'status' | 'code' | 'note' | 'tags' | 'unit' | 'postings'
> &
  Pick<Hold, 'externalId' | 'source' | 'expiresAt'> & { date?: IsoDate };

export interface Capture {
  /** All of the hold, unless set. */
  amount?: Amount;
  /** Today, or the hold's date if that is later, unless set. */
  date?: IsoDate;
}

/** The entry of a capture carries the id of its hold under this tag. */
const holdTag = 'hold';

export function placeHold(work: UnitOfWork, input: HoldInput): void {
  const { externalId, source, expiresAt, date = work.today, ...given } = input;
  if (expiresAt !== undefined && expiresAt <= work.now)
    refuse('hold_expired', `it has passed; the time is ${work.now}`, 'expiresAt');
  if (given.postings.length < 2) refuse('too_few_postings', 'a hold needs at least two postings', 'postings');
  for (const [index, posting] of given.postings.entries())
    for (const field of ['date', 'assertion'] as const)
      if (posting[field] !== undefined)
        refuse(
          'invalid_request',
          'a hold takes none, since it is posted on another day',
          `postings[${index}].${field}`,
        );
  const draft = taxedEntry(work, withAccountNames({ ...given, date }, work.catalog));
  const entry = { ...draft, postings: completeDrafts(draft.postings, work.catalog) };
  checkEntry(entry, work);
  if (entry.postings.every(({ amount }) => isZero(amount.quantity)))
    refuse('invalid_amount', 'a hold must reserve something', 'postings');
  const postings = entry.postings.map(asWritten);
  const hold: Hold = {
    id: work.newId(holds),
    externalId,
    source,
    state: 'open',
    ...entry,
    postings,
    expiresAt,
  };
  work.save(holds, hold, 'create');
}

function asWritten(posting: Posting): HeldPosting {
  const written = { ...posting };
  delete written.cost;
  delete written.amountInferred;
  delete written.costInferred;
  return written;
}

/** Posts all of the hold or a part, and frees the rest. */
export function captureHold(work: UnitOfWork, id: string, { amount, date: given }: Capture): void {
  const hold = openHold(work, id);
  if (isDue(hold, work.now)) refuse('hold_expired', `${hold.id} expired at ${hold.expiresAt ?? ''}`);
  const date = work.openDate(given ?? laterOf(work.today, hold.date));
  if (date < hold.date) refuse('date_too_early', `it is before the hold's date, ${hold.date}`, 'date');
  const part = amount && partOf(hold, amount);
  const { description, status, code, note, unit, taxes } = hold;
  const entry = work.post({
    ...{ date, description, status, code, note, unit, taxes },
    tags: { ...hold.tags, [holdTag]: hold.id },
    postings: part ?? hold.postings,
  });
  work.save(
    holds,
    { ...hold, state: 'captured', entry, capturedOn: date, captured: part && amount },
    'capture',
  );
}

/** Undefined if the amount is all of the hold. */
function partOf({ postings, taxes }: Hold, amount: Amount): HeldPosting[] | undefined {
  const own = postings.filter((posting) => posting.amount.commodity === amount.commodity);
  if (own.length === 0) refuse('wrong_currency', `the hold has no ${amount.commodity}`, 'amount.commodity');
  if (!isPositive(amount.quantity))
    refuse('invalid_amount', 'it must be above zero; release a hold of which nothing is taken', 'amount');
  const sumOf = (isCredit: boolean): string =>
    sum(
      own.flatMap(({ amount: { quantity } }) =>
        isNegative(quantity) === isCredit ? absolute(quantity) : [],
      ),
    );
  const [debits, credits] = [sumOf(false), sumOf(true)];
  const whole = { quantity: exceeds(debits, credits) ? debits : credits, commodity: amount.commodity };
  if (exceeds(amount.quantity, whole.quantity))
    refuse('exceeds_hold', `the hold is for ${describeAmount(whole)}`, 'amount');
  if (equals(amount.quantity, whole.quantity)) return undefined;
  // Whether a fee, a tax or a price shrinks with the amount is not ours to guess.
  const isPlain = own.every(({ price, totalPrice, lot }) => (price ?? totalPrice ?? lot) === undefined);
  if (postings.length > 2 || own.length < 2 || !isPlain || taxes !== undefined || !equals(debits, credits))
    refuse(
      'partial_capture',
      'only a hold between two accounts, in one commodity and without tax, can be captured in part',
      'amount',
    );
  return postings.map((posting) => ({
    ...posting,
    amount: isNegative(posting.amount.quantity) ? negateAmount(amount) : amount,
  }));
}

export function releaseHold(work: UnitOfWork, id: string): void {
  work.save(holds, { ...openHold(work, id), state: 'released' }, 'release');
}

/** Ends those of the holds whose time has come. Any may have been ended since it was found. */
export function expireHolds(work: UnitOfWork, ids: string[]): void {
  work.needRecords(holds, ids);
  for (const hold of ids.map((id) => work.get(holds, id)))
    if (hold?.state === 'open' && isDue(hold, work.now))
      work.save(holds, { ...hold, state: 'expired' }, 'expire');
}

/** The id of the hold that a sender calls by its own name. */
export function holdNamed(work: UnitOfWork, source: string, name: string): string {
  return work.withExternalId(holds, source, name)?.id ?? work.copyOf(holds, name, 'hold').id;
}

const isDue = ({ expiresAt }: Hold, now: string): boolean => expiresAt !== undefined && expiresAt <= now;

function openHold(work: UnitOfWork, id: string): Hold {
  const hold = work.copyOf(holds, id);
  if (hold.state === 'expired') refuse('hold_expired', `${hold.id} expired at ${hold.expiresAt ?? ''}`);
  if (hold.state !== 'open') refuse('hold_ended', `${hold.id} is already ${hold.state}`);
  return hold;
}
