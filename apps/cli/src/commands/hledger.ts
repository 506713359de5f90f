import { createInterface } from 'node:readline';
import {
  helpFor,
  hledgerArguments,
  hledgerForServer,
  parseHledgerArguments,
  runHledgerOnFiles,
  valuesOf,
  type HledgerCommandLine,
  type Host,
} from '@counterfoil/dialects';
import { UserError, version } from '@counterfoil/runtime';
import { nodeHost } from '../node-host';
import { print, printsToTerminal, printToFile, standardOutput } from '../output';

const widthMax = 1_000;

export async function runHledgerCommand(args: string[]): Promise<void> {
  const host = nodeHost();
  const line = parseHledgerArguments(args, host);
  const last = (name: string): string | undefined => valuesOf(line, name).at(-1);
  if (last('version') !== undefined) return print([`Counterfoil ${version}, which follows hledger 1.25\n`]);
  const help = helpFor(line);
  if (help !== undefined) return print([help]);
  const output = last('output-file')?.replace(/^-$/, '');
  const isTerminal = printsToTerminal() && !output;
  const width = Number(process.env['COLUMNS']) || (isTerminal ? standardOutput().columns : 0);
  if (width > 0) line.options.unshift(['width', String(Math.min(Math.floor(width), widthMax))]);
  if (isTerminal && !process.env['NO_COLOR'] && (last('color') ?? 'auto') === 'auto')
    line.options.push(['color', 'always']);
  const extension = /\.(csv|tsv|json|html|sql)$/i.exec(output ?? '')?.[1];
  if (extension !== undefined) line.options.unshift(['output-format', extension.toLowerCase()]);

  const book = last('book');
  if (book === undefined && last('as-of') !== undefined) throw new UserError('--as-of goes with --book');
  const terminal =
    line.command === 'add' ? createInterface({ input: process.stdin, output: standardOutput() }) : undefined;
  const answers = terminal?.[Symbol.asyncIterator]();
  host.ask = async (question): Promise<string | undefined> => {
    terminal?.setPrompt(question);
    terminal?.prompt();
    return (await answers?.next())?.value as string | undefined;
  };
  const text = book === undefined ? runHledgerOnFiles(line, host) : onBook(line, book, host);
  try {
    await (output ? printToFile(text, output) : print(text));
  } finally {
    terminal?.close();
  }
}

async function* onBook(line: HledgerCommandLine, book: string, host: Host): AsyncIterable<string> {
  const misplaced = ['file', 'encoding', 'rules-file', 'new', 'txn-balancing'].find(
    (name) => valuesOf(line, name).length > 0,
  );
  if (misplaced !== undefined) throw new UserError(`--${misplaced} goes with a file, not with --book`);
  hledgerForServer({ ...line, options: [] });
  const { runOnBook } = await import('../remote');
  yield* runOnBook(book, 'hledger', hledgerArguments(line), {
    asOf: valuesOf(line, 'as-of').at(-1),
    now: host.now(),
  });
}
