import { createInterface } from 'node:readline';
import {
  columnsOf,
  Engine,
  ledgerHelp,
  LedgerShell,
  needsBooks,
  parseLedgerCommandLine,
  reportArguments,
  valuesOf,
  withDefaults,
  type Books,
  type Host,
  type LedgerCommandLine,
  type ReportRunner,
} from '@counterfoil/dialects';
import type { Option } from '@counterfoil/journal';
import type { Dialect } from '@counterfoil/ledger';
import { reportFailure, UserError, version } from '@counterfoil/runtime';
import { nodeHost } from '../node-host';
import { print, printsToTerminal, printThrough, printToFile, standardOutput } from '../output';

/** Without `usualDialect` or `--dialect`, a journal is read by the dialect that accepts it. */
export async function runReport(args: string[], usualDialect?: Dialect): Promise<void> {
  const host = nodeHost();
  const given = parseLedgerCommandLine(args);
  if (has(given, 'help')) return print([ledgerHelp()]);
  if (has(given, 'version')) return print([`Counterfoil ${version}, which follows Ledger 3.3.0\n`]);
  const line = withDefaults(given, host);
  line.options.unshift(...terminalOptions(line));
  const runner = runnerFor(line, host, usualDialect);
  if (line.command !== undefined) return deliver(runner(line, false), line);

  const shell = new LedgerShell(line.options, runner);
  const script = last(line, 'script');
  if (script === undefined) return converse(shell);
  const commands = host.files().read(script);
  if (commands === undefined) throw new UserError(`there is no script "${script}"`);
  for (const command of commands.split(/\r\n?|\n/)) await print(shell.run(command));
}

const last = (line: LedgerCommandLine, name: string): string | undefined => valuesOf(line, name).at(-1);
const has = (line: LedgerCommandLine, name: string): boolean => last(line, name) !== undefined;

function terminalOptions(line: LedgerCommandLine): Option[] {
  const isTerminal = printsToTerminal() && !has(line, 'output');
  const columns = columnsOf(process.env, isTerminal ? standardOutput().columns : undefined);
  const options: Option[] = columns === undefined ? [] : [['columns', columns]];
  return isTerminal && !process.env['NO_COLOR'] ? [...options, ['force-color', '']] : options;
}

function runnerFor(first: LedgerCommandLine, host: Host, usualDialect: Dialect | undefined): ReportRunner {
  const book = last(first, 'book');
  if (book !== undefined && needsBooks(first.command)) return (line) => onBook(line, book, host);
  if (has(first, 'as-of')) throw new UserError('--as-of goes with --book');
  let books: Books | undefined;
  return async function* (line, isFresh) {
    if (isFresh || books === undefined) books = await new Engine(host).open(first, usualDialect);
    yield* books.stream(line);
  };
}

async function* onBook(line: LedgerCommandLine, book: string, host: Host): AsyncIterable<string> {
  const misplaced = ['file', 'dialect', 'encoding', 'price-db', 'download'].find((name) => has(line, name));
  if (misplaced !== undefined) throw new UserError(`--${misplaced} goes with a file, not with --book`);
  const { runOnBook } = await import('../remote');
  yield* runOnBook(book, 'ledger', reportArguments(line), { asOf: last(line, 'as-of'), now: host.now() });
}

function deliver(text: AsyncIterable<string>, line: LedgerCommandLine): Promise<void> {
  const output = last(line, 'output');
  if (output !== undefined && output !== '-') return printToFile(text, output);
  const pager =
    last(line, 'pager') ?? process.env['PAGER'] ?? (has(line, 'force-pager') ? undefined : 'less');
  const pages = pager && !has(line, 'no-pager') && (printsToTerminal() || has(line, 'force-pager'));
  return pages ? printThrough(text, pager) : print(text);
}

/** A mistake ends only the command that it is in. So does Ctrl-C, which also drops a line that is being typed. */
async function converse(shell: LedgerShell): Promise<void> {
  const terminal = createInterface({
    input: process.stdin,
    output: standardOutput(),
    prompt: '] ',
    terminal: process.stdin.isTTY,
  });
  const prompt = (): void => void (process.stdin.isTTY && terminal.prompt());
  let running: AbortController | undefined;
  terminal.on('SIGINT', () => {
    terminal.write(null, { ctrl: true, name: 'e' });
    standardOutput().write('^C\n');
    terminal.write(null, { ctrl: true, name: 'u' });
    running?.abort();
  });
  prompt();
  for await (const command of terminal) {
    if (['quit', 'exit'].includes(command.trim())) break;
    running = new AbortController();
    await print(until(running.signal, shell.run(command))).catch(reportFailure);
    prompt();
  }
  terminal.close();
}

async function* until(signal: AbortSignal, pieces: AsyncIterable<string>): AsyncIterable<string> {
  for await (const piece of pieces) {
    if (signal.aborted) return;
    yield piece;
  }
}
