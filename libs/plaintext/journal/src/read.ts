import type { Dialect } from '@counterfoil/ledger';
import { formatOf } from './formats/format';
import type { Journal, Place } from './journal';
import { JournalError } from './journal-error';
import { LineCursor } from './lines';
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
    return yield* new Reader('hledger', options, 'guessed').read();
  const namedForHledger =
    options.auto === true || options.roots.some((root) => /\.(hledger|timeclock)$/.test(root));
  const preferred = options.preferred ?? (namedForHledger ? 'hledger' : 'ledger');
  return yield* preferred === 'ledger' ? readLedgerFirst(options) : readHledgerFirst(options);
}

function* readLedgerFirst(options: JournalOptions): Reading<Journal> {
  const reader = new Reader('ledger', options, 'expected');
  const asLedger = yield* attempt(reader);
  const sign = reader.context.hledgerSign;
  const stands = !(asLedger instanceof JournalError) && sign?.isDecisive !== true;
  if (stands && (sign === undefined || options.preferred === 'ledger')) return asLedger;
  const asHledger = yield* attempt(new Reader('hledger', options, 'guessed'));
  if (!(asHledger instanceof JournalError)) return asHledger;
  if (stands) return asLedger;
  throw sign?.isDecisive
    ? explained(asHledger, sign, options)
    : likelier(asLedger as JournalError, asHledger);
}

function* readHledgerFirst(options: JournalOptions): Reading<Journal> {
  const reader = new Reader('hledger', options, 'expected');
  const asHledger = yield* attempt(reader);
  if (!(asHledger instanceof JournalError)) return asHledger;
  // Ledger would only give the other answer to the same question.
  if (reader.hasDoubts) throw asHledger;
  const other = new Reader('ledger', options, 'guessed');
  const asLedger = yield* attempt(other);
  if (other.context.hledgerSign?.isDecisive) throw asHledger;
  if (asLedger instanceof JournalError) throw likelier(asHledger, asLedger);
  return asLedger;
}

/** The dialect with less to object to is the one that the author meant. */
function likelier(first: JournalError, second: JournalError): JournalError {
  return first.problems.length <= second.problems.length ? first : second;
}

function explained(
  { problems }: JournalError,
  { file, line }: Place,
  { files }: JournalOptions,
): JournalError {
  const [text = ''] = new LineCursor(files.read(file) ?? '').excerpt(line, line);
  const cause =
    'the journal was read as hledger, since Ledger would misread this; name the dialect if that is wrong';
  return new JournalError([...problems, { file, line, cause, text: text.slice(0, 200) }]);
}

function* attempt(reader: Reader): Reading<Journal | JournalError> {
  try {
    return yield* reader.read();
  } catch (error) {
    if (error instanceof JournalError) return error;
    throw error;
  }
}
