import type { Dialect } from '@counterfoil/ledger';
import { formatOf } from './formats/format';
import type { Journal } from './journal';
import { JournalError } from './journal-error';
import { Reader, type Reading, type ReadOptions } from './reader';

export type { Reading };

export interface JournalOptions extends ReadOptions {
  /** Without it, the journal is read by the dialect that accepts it. */
  dialect?: Dialect;
  /** The dialect to try first. */
  preferred?: Dialect;
}

export function readJournal(options: JournalOptions): Journal {
  const reading = readJournalInSteps(options);
  for (;;) {
    const step = reading.next();
    if (step.done) return step.value;
  }
}

/** Throws a `JournalError` that lists what is wrong. */
export function* readJournalInSteps(options: JournalOptions): Reading<Journal> {
  if (options.dialect !== undefined) return yield* new Reader(options.dialect, options).read();
  if (
    options.roots.some((root) => formatOf(root).format !== 'journal' && formatOf(root).format !== 'timeclock')
  )
    return yield* new Reader('hledger', options, true).read();
  const namedForHledger =
    options.auto === true || options.roots.some((root) => /\.(hledger|timeclock)$/.test(root));
  const preferred = options.preferred ?? (namedForHledger ? 'hledger' : 'ledger');
  const reader = new Reader(preferred, options);
  const first = yield* attempt(reader);
  const wouldMisread = preferred === 'ledger' && reader.context.sawHledgerSyntax;
  if (!(first instanceof JournalError) && !wouldMisread) return first;

  const second = yield* attempt(new Reader(preferred === 'ledger' ? 'hledger' : 'ledger', options, true));
  if (!(second instanceof JournalError)) return second;
  if (wouldMisread) throw second;
  // The dialect with less to object to is the one that the author meant.
  throw first instanceof JournalError && first.problems.length <= second.problems.length ? first : second;
}

function* attempt(reader: Reader): Reading<Journal | JournalError> {
  try {
    return yield* reader.read();
  } catch (error) {
    if (error instanceof JournalError) return error;
    throw error;
  }
}
