import { localDateOf } from '@counterfoil/calendar';
import {
  ledgerHelp,
  parseLedgerCommandLine,
  reportArguments,
  runLedger,
  valuesOf,
  type LedgerCommandLine,
} from '@counterfoil/dialects';
import { readJournal } from '@counterfoil/journal';
import { dialects, type Dialect } from '@counterfoil/ledger';
import { JournalSource } from '@counterfoil/reports';
import { filesOnDisk, journalPath } from '../disk-files';
import { UserError } from '../failure';
import { print } from '../output';

/** Without `usualDialect` or `--dialect`, a journal is read by the dialect that accepts it. */
export async function runReport(args: string[], usualDialect?: Dialect): Promise<void> {
  const line = parseLedgerCommandLine(args);
  if (valuesOf(line, 'help').length > 0 || args.length === 0) return print([ledgerHelp(line.command)]);
  const columns = Number(process.env['COLUMNS']) || process.stdout.columns;
  if (columns) line.options.unshift(['columns', String(Math.min(Math.max(columns, 40), 1_000))]);
  const book = valuesOf(line, 'book').at(-1);
  return print(book === undefined ? onFiles(line, usualDialect) : onBook(line, book));
}

function onFiles(line: LedgerCommandLine, usualDialect: Dialect | undefined): AsyncIterable<string> {
  refuseOptions(line, ['as-of'], '--book');
  const named = valuesOf(line, 'file');
  const roots = (named.length > 0 ? named : [process.env['LEDGER_FILE'] ?? ''])
    .filter(Boolean)
    .map(journalPath);
  if (roots.length === 0) throw new UserError('name a journal with -f FILE or a book with --book NAME');
  const wanted = valuesOf(line, 'dialect').at(-1) ?? usualDialect;
  const dialect = dialects.find((name) => name === wanted);
  if (dialect !== wanted) throw new UserError('--dialect takes ledger or hledger');
  const today = localDateOf(new Date());
  const journal = readJournal({
    files: filesOnDisk(valuesOf(line, 'encoding').at(-1)),
    roots,
    today,
    dialect,
  });
  return runLedger(line, new JournalSource(journal), today);
}

async function* onBook(line: LedgerCommandLine, book: string): AsyncIterable<string> {
  refuseOptions(line, ['file', 'dialect', 'encoding'], 'a file, not with --book');
  const { connectTo, whenProjected } = await import('../remote');
  const client = connectTo(book);
  // Today is the user's, not the server's.
  const args = ['--now', localDateOf(new Date()), ...reportArguments(line)];
  const { position } = await whenProjected(client, 'latest');
  yield* client.run('ledger', args, { asOf: valuesOf(line, 'as-of').at(-1) ?? position });
}

function refuseOptions(line: LedgerCommandLine, names: string[], goesWith: string): void {
  const misplaced = line.options.find(([name]) => names.includes(name));
  if (misplaced !== undefined) throw new UserError(`--${misplaced[0]} goes with ${goesWith}`);
}
