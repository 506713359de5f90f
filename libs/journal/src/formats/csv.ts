import { compareText, InputError, quoted, readCsv } from '@counterfoil/text';
import type { Context, Transaction } from '../context';
import type { JournalFiles } from '../files';
import type { Problems } from '../problems';
import { RowConverter, rowsToSkip } from './csv-row';
import { readRules } from './csv-rules';

/** A CSV file's transactions, oldest first. Its balances are not checked, since a statement seldom starts at zero. */
export function csvTransactions(
  file: string,
  usualSeparator: string,
  { files, context, problems }: { files: JournalFiles; context: Context; problems: Problems },
): Transaction[] {
  const rulesFile = context.settings.rulesFile ?? `${file}.rules`;
  if (files.read(rulesFile) === undefined)
    throw new InputError(`a CSV file needs rules, and there is no file ${quoted(rulesFile)}`);
  const rules = readRules(rulesFile, files);
  const { settings } = rules;
  if (![rules, ...rules.conditionals].some(({ assignments }) => assignments.has('date')))
    throw new InputError(`${rulesFile}: the rules must say which field is the date`);
  const mark = settings.get('decimal-mark');
  if (mark !== undefined && mark !== '.' && mark !== ',')
    throw new InputError(`${rulesFile}: decimal-mark takes "." or ","`);
  context.commodities.decimalMark = mark;
  const named = settings.get('separator') ?? usualSeparator;
  const separator = { tab: '\t', space: ' ' }[named.toLowerCase()] ?? (named.charAt(0) || usualSeparator);

  const converter = new RowConverter(rules, context);
  const transactions: Transaction[] = [];
  let skipped = rowsToSkip(settings.get('skip'));
  for (const { cells, line: lastLine, raw } of readCsv(files.read(file) ?? '', file, { separator })) {
    const line = lastLine - raw.split('\n').length + 1;
    try {
      if (skipped === 0 && cells.every((cell) => cell.trim() === '')) continue;
      if (skipped === 0) skipped = converter.turnTo(cells);
      if (skipped > 0) skipped--;
      else
        transactions.push({
          file,
          line,
          lastLine,
          draft: converter.draft(),
          postingLines: [],
          isUnchecked: true,
        });
    } catch (error) {
      problems.add(error, { file, line }, lastLine);
    }
  }
  const isNewestFirst =
    settings.has('newest-first') ||
    (transactions[0]?.draft.date ?? '') > (transactions.at(-1)?.draft.date ?? '');
  if (isNewestFirst !== settings.has('intra-day-reversed')) transactions.reverse();
  return transactions.sort((a, b) => compareText(a.draft.date, b.draft.date));
}
