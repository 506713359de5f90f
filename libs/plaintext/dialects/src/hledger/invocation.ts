/** hledger's command line on files: which it names, and the commands that compare or add to them. */
import { dataFileOf, formatOf, readJournal, SourceText } from '@counterfoil/journal';
import type { Entry } from '@counterfoil/ledger';
import { withPlaces } from '@counterfoil/money';
import { JournalSource } from '@counterfoil/reports';
import { InputError, quoted } from '@counterfoil/text';
import type { Host, ReportInput } from '../host';
import { addText } from './add';
import type { HledgerCommandLine } from './command-line';
import { withConfig } from './config-file';
import { entryText } from './entry-text';
import { entriesText } from './print-text';
import { Report } from './report';
import { Request } from './request';
import { helpFor, runHledger } from './run';
import { entriesOf } from './tables/derived';
import { appendEntries, unseenEntries } from './unseen';

/** `@FILE` stands for the lines of that file. */
export function parseHledgerArguments(args: readonly string[], host: Host): HledgerCommandLine {
  const literalFrom = args.includes('--') ? args.indexOf('--') : args.length;
  const expanded = args.flatMap((arg, index) => {
    if (!arg.startsWith('@') || index > literalFrom) return arg;
    const text = host.files().read(arg.slice(1));
    if (text === undefined) throw new InputError(`there is no file of arguments ${quoted(arg.slice(1))}`);
    return text.split(/\r\n?|\n/).filter(Boolean);
  });
  return withConfig(expanded, host);
}

export function rootsOf(request: Request, host: Host): string[] {
  return request.has('file')
    ? request.values('file').map((path) => path.replace('/dev/stdin', '-'))
    : [host.env['LEDGER_FILE'] || '~/.hledger.journal'];
}

export function loadFiles(request: Request, host: Host, roots: string[]): ReportInput {
  const files = host.files(request.value('encoding'));
  const now = host.now();
  const written = request.value('txn-balancing');
  const balancing = (['old', 'exact'] as const).find((name) => name === written);
  if (balancing !== written)
    throw new InputError(`--txn-balancing takes old or exact, not ${quoted(written ?? '')}`);
  const { command, words, options } = request.line;
  const checksAssertions = request.has('strict') || (command === 'check' && words.includes('assertions'));
  const journal = readJournal({
    files,
    roots,
    dialect: 'hledger',
    today: request.today,
    time: now.time,
    timeZone: host.timeZone,
    auto: request.has('auto'),
    isForReport: true,
    balancing,
    options: options.filter(([name]) => name !== 'ignore-assertions' || !checksAssertions),
  });
  for (const { file, line, cause } of journal.warnings) host.warn(`${file}:${line}: ${cause}`);
  const source = JournalSource.of(journal);
  return { source, file: { source, text: new SourceText(files), host }, now, isReadForReport: true };
}

export async function* runHledgerOnFiles(line: HledgerCommandLine, host: Host): AsyncIterable<string, void> {
  const help = helpFor(line);
  if (help !== undefined) {
    yield help;
    return;
  }
  const request = new Request(line, host.now().date, true);
  const roots = rootsOf(request, host);
  const open = (paths: string[], words: string[] = []): Promise<Report> =>
    Report.open(request, loadFiles(request, host, paths), words);
  const main = formatOf(roots[0] ?? '').path;
  if (line.command === 'diff') yield await differenceText(roots, line.words, open);
  else if (line.command === 'add')
    yield await addText(
      request,
      host,
      main,
      (other) => Report.open(request, loadFiles(request, other, roots), []),
      (other) => loadFiles(request, other, roots),
    );
  else if (line.command === 'import' || request.has('new')) {
    const isImport = line.command === 'import';
    if (isImport && line.words.length === 0) throw new InputError('name the files to import');
    for (const { path, format } of isImport ? line.words.map(formatOf) : [])
      if (format === 'rules' && dataFileOf(path, host.files()).isArchived)
        host.warn(`${path}: "archive" moves no file here, so the data stays where it is`);
    const report = await open(roots, isImport ? [] : line.words);
    const news = await unseenEntries(isImport ? line.words : roots, host, (path) =>
      open([path], isImport ? [] : line.words),
    );
    const from = line.words.join(', ');
    if (!isImport) yield* entriesText(news.entries, report);
    else if (news.entries.length === 0)
      yield request.has('dry-run')
        ? `; no new transactions found in ${from}\n\n`
        : `no new transactions found in ${from}\n\n`;
    else if (request.has('catchup'))
      yield `marked ${from} as caught up, skipping ${news.entries.length} unimported transactions\n\n`;
    else if (request.has('dry-run'))
      yield `; would import ${news.entries.length} new transactions from ${from}:\n\n${news.text(report)}`;
    else {
      appendEntries(main, news.text(report), host, (other) => loadFiles(request, other, roots));
      yield `imported ${news.entries.length} new transactions from ${from}\n`;
    }
    if (!request.has('dry-run')) news.markSeen();
  } else yield* runHledger(line, loadFiles(request, host, roots));
}

/** Postings to the account are paired by their amounts, and then by how near their dates are. */
async function differenceText(
  roots: string[],
  [account, extra]: string[],
  open: (paths: string[]) => Promise<Report>,
): Promise<string> {
  if (roots.length !== 2 || account === undefined || extra !== undefined)
    throw new InputError('diff needs two files and one account: diff -f FILE -f FILE ACCOUNT');
  const sides = await Promise.all(
    roots.map(async (root) => {
      const report = await open([root]);
      const postings = (await entriesOf(report.selection.source)).flatMap((entry) =>
        entry.postings
          .filter((posting) => posting.account === account)
          .map(({ amount }) => ({ entry, amount: `${withPlaces(amount.quantity, 0)} ${amount.commodity}` })),
      );
      return { report, left: new Set(postings) };
    }),
  );
  const [first, second] = sides as [(typeof sides)[number], (typeof sides)[number]];
  const distance = (a: Entry, b: Entry): number => Math.abs(Date.parse(a.date) - Date.parse(b.date));
  for (const isExact of [true, false]) {
    for (const one of first.left) {
      const [other] = [...second.left]
        .filter(({ amount }) => amount === one.amount)
        .sort((a, b) => distance(a.entry, one.entry) - distance(b.entry, one.entry));
      if (
        other !== undefined &&
        (!isExact || other.entry.date === one.entry.date) &&
        second.left.delete(other)
      )
        first.left.delete(one);
    }
  }
  return sides
    .map(
      ({ report, left }, index) =>
        `These transactions are in the ${index === 0 ? 'first' : 'second'} file only:\n\n${[...new Set([...left].map(({ entry }) => entry))].map((entry) => entryText(entry, report.amounts, true)).join('')}`,
    )
    .join('');
}
