import { Pattern } from '@counterfoil/text';
import type { ReportInput } from '../host';
import { balanceText } from './balance-text';
import { duplicateLeavesText, runChecks, strictChecks } from './checks';
import { commandNamed, type HledgerCommandLine } from './command-line';
import { closeQuery, closeText } from './close-text';
import { tsvText } from './grid';
import {
  accountsText,
  asLines,
  codesText,
  commoditiesText,
  headingsText,
  payeesText,
  tagsText,
} from './name-lists';
import { hledgerHelp, type HledgerCommand } from './options';
import { pricesText } from './prices-text';
import { printText, uniqueText } from './print-text';
import { accountRegisterText, registerMatchText, registerText } from './register-text';
import { Report } from './report';
import { rewriteText } from './rewrite-text';
import { Request } from './request';
import { statementText } from './statement-text';
import { activityText, returnsText, statsText } from './summaries';
import { statements, type StatementName } from './tables/statements';

type Writer = (report: Report) => AsyncIterable<string> | Promise<string> | string;

const writers: Partial<Record<HledgerCommand, Writer>> = {
  ...{
    balance: balanceText,
    register: registerText,
    aregister: accountRegisterText,
    'register-match': registerMatchText,
  },
  ...Object.fromEntries(
    Object.keys(statements).map((name): [string, Writer] => [
      name,
      (report) => statementText(report, name as StatementName),
    ]),
  ),
  ...{ print: printText, 'print-unique': uniqueText, close: closeText, rewrite: rewriteText },
  ...{ accounts: accountsText, codes: codesText, payees: payeesText, prices: pricesText, tags: tagsText },
  ...{ activity: activityText, roi: returnsText, stats: statsText, 'check-dupes': duplicateLeavesText },
  commodities: commoditiesText,
  descriptions: (report) => headingsText(report, 'description'),
  notes: (report) => headingsText(report, 'after-bar'),
  check: (report) => runChecks(report, report.request.line.words),
  'check-dates': (report) => runChecks(report, ['ordereddates']),
  files(report) {
    const pattern = new Pattern(report.request.line.words[0] ?? '');
    return asLines(
      (report.input.file?.source.journal.paths ?? [])
        .map((path) => report.pathOf(path))
        .filter((path) => pattern.test(path)),
    );
  },
};

/** The words that are no part of the query: the first of some commands, and all of others. */
const wordsTaken: Partial<Record<HledgerCommand, number>> = {
  aregister: 1,
  commodities: Infinity,
  tags: 1,
  check: Infinity,
  files: Infinity,
  'register-match': Infinity,
};

export function helpFor({ command, words, options }: HledgerCommandLine): string | undefined {
  if (command === 'help') return hledgerHelp(words[0] === undefined ? undefined : commandNamed(words[0]));
  return command === undefined || options.some(([name]) => name === 'help')
    ? hledgerHelp(command)
    : undefined;
}

/** The text that hledger would print, in pieces. */
export async function* runHledger(line: HledgerCommandLine, input: ReportInput): AsyncIterable<string, void> {
  const write = line.command && writers[line.command];
  if (line.command === undefined || write === undefined) {
    yield helpFor(line) ?? '';
    return;
  }
  if (line.options.findLast(([name]) => name === 'output-format')?.[1] === 'tsv') {
    const asCsv = runHledger({ ...line, options: [...line.options, ['output-format', 'csv']] }, input);
    for await (const rows of asCsv) yield tsvText(rows);
    return;
  }
  const request = new Request(line, input.now.date, input.file !== undefined);
  const words = line.words.slice(wordsTaken[line.command] ?? 0);
  const query = line.command === 'close' ? closeQuery(request) : request.has('find') ? [] : words;
  const report = await Report.open(request, input, query);
  if (request.has('strict')) await runChecks(report, strictChecks);
  const text = await write(report);
  if (typeof text === 'string') yield text;
  else yield* text;
}
