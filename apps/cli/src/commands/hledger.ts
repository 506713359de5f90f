import { createRequire } from 'node:module';
import { join } from 'node:path';
import {
  columnsOf,
  hledgerArguments,
  hledgerForServer,
  indexOfOtherCommand,
  parseHledgerArguments,
  runHledgerOnFiles,
  valuesOf,
  type HledgerCommandLine,
  type Host,
} from '@counterfoil/dialects';
import { UserError, version } from '@counterfoil/runtime';
import { nodeHost } from '../node-host';
import { print, printsToTerminal, printToFile, standardOutput } from '../output';

interface UiBundle {
  browse(line: HledgerCommandLine, program: string): Promise<void>;
}

const fileOptions = ['file', 'encoding', 'rules-file', 'new', 'txn-balancing'];

export async function runHledgerCommand(args: string[], bundleFolder: string): Promise<void> {
  const otherAt = indexOfOtherCommand(args);
  if (otherAt !== undefined && (await (await import('../add-ons')).runAddOn(args, otherAt))) return;
  const host = nodeHost();
  let line = parseHledgerArguments(args, host);
  // hledger 1.25 wants `--` before the options of `ui`, which is an add-on there.
  if (line.command === 'ui' && args.includes('--'))
    line = parseHledgerArguments(args.toSpliced(args.indexOf('--'), 1), { ...host, warn: () => undefined });
  const last = (name: string): string | undefined => valuesOf(line, name).at(-1);
  if (last('version') !== undefined) return print([`Counterfoil ${version}, which follows hledger 1.25\n`]);
  if (line.command === undefined || line.command === 'help' || last('help') !== undefined)
    return print([(await import('../hledger-help')).helpText(line, join(bundleFolder, '../docs'))]);

  const book = last('book');
  if (book === undefined && last('as-of') !== undefined) throw new UserError('--as-of goes with --book');
  const misplaced = fileOptions.find((name) => book !== undefined && last(name) !== undefined);
  if (misplaced !== undefined) throw new UserError(`--${misplaced} goes with a file, not with --book`);
  if (line.command === 'ui') {
    const path = join(bundleFolder, 'ui.js');
    return (createRequire(path)(path) as UiBundle).browse(line, join(bundleFolder, 'counterfoil.js'));
  }

  const output = last('output-file')?.replace(/^-$/, '');
  const isTerminal = printsToTerminal() && !output;
  const width = columnsOf(process.env, isTerminal ? standardOutput().columns : undefined);
  if (width !== undefined) line.options.unshift(['width', width]);
  if (isTerminal && !process.env['NO_COLOR'] && (last('color') ?? 'auto') === 'auto')
    line.options.push(['color', 'always']);
  const extension = /\.(csv|tsv|json|html|sql)$/i.exec(output ?? '')?.[1];
  if (extension !== undefined) line.options.unshift(['output-format', extension.toLowerCase()]);

  const questions = line.command === 'add' ? (await import('../questions')).openQuestions() : undefined;
  host.ask = questions?.ask;
  const text = book === undefined ? runHledgerOnFiles(line, host) : onBook(line, book, host);
  try {
    await (output ? printToFile(text, output) : print(text));
  } finally {
    questions?.close();
  }
}

async function* onBook(line: HledgerCommandLine, book: string, host: Host): AsyncIterable<string> {
  hledgerForServer({ ...line, options: [] });
  const { runOnBook } = await import('../remote');
  yield* runOnBook(book, 'hledger', hledgerArguments(line), {
    asOf: valuesOf(line, 'as-of').at(-1),
    now: host.now(),
  });
}
