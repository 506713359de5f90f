import { compareText, InputError, quoted, readCsv } from '@counterfoil/text';
import type { Context, Transaction } from '../context';
import type { JournalFiles } from '../files';
import type { Problems } from '../problems';
import { RowConverter, rowsToSkip } from './csv-row';
import { assigns, readRules } from './csv-rules';
import { firstLineOf, isBlank, splitTable } from './table';
import { inRulesOrder, TableFit } from './table/fit';

/** A CSV file's transactions, oldest first. Its balances are not checked, since a statement seldom starts at zero. */
export function csvTransactions(
  file: string,
  usualSeparator: string,
  { files, context, problems }: { files: JournalFiles; context: Context; problems: Problems },
  rulesFile = context.settings.rulesFile ?? `${file}.rules`,
): Transaction[] {
  if (files.read(rulesFile) === undefined)
    throw new InputError(
      files.read(file) === undefined
        ? `there is no file ${quoted(file)}`
        : `a CSV file needs rules, and there is no file ${quoted(rulesFile)}`,
    );
  const rules = readRules(rulesFile, files);
  const { settings } = rules;
  if (!assigns(rules, 'date'))
    throw new InputError(`${rulesFile}: the rules must say which field is the date`);
  const mark = settings.get('decimal-mark');
  if (mark !== undefined && mark !== '.' && mark !== ',')
    throw new InputError(`${rulesFile}: decimal-mark takes "." or ","`);
  const named = settings.get('separator') ?? usualSeparator;
  const separator = { tab: '\t', space: ' ' }[named.toLowerCase()] ?? (named.charAt(0) || usualSeparator);

  // Read as hledger by name, a file is taken as it is. Otherwise it may have been saved again since its rules were written.
  const [text, { isGuess }] = [files.read(file, settings.get('encoding')), context.options];
  if (text === undefined) throw new InputError(`there is no file ${quoted(file)}`);
  if (!problems.checkStorable(text, file)) return [];
  if (/^[^#]*\|/.test(settings.get('source') ?? ''))
    context.warn('the command of the "source" rule was not run', { file: rulesFile, line: 1 });
  const rows = isGuess
    ? inRulesOrder(splitTable(text, file, separator).rows, rules)
    : readCsv(text, file, { separator }).filter(({ raw }) => raw.trim() !== '');
  const skip = rowsToSkip(settings.get('skip'));
  const fit = isGuess ? new TableFit(rows, rules, { skip, mark }) : undefined;
  context.commodities.decimalMark = fit === undefined ? mark : fit.mark;

  const converter = new RowConverter(rules, context, fit);
  const transactions: Transaction[] = [];
  let skipped = fit?.start ?? skip;
  let remarks = 0;
  for (const row of rows) {
    const { cells, line: lastLine } = row;
    const line = firstLineOf(row);
    Object.assign(context.place, { file, line });
    try {
      if (skipped === 0 && isBlank(cells)) continue;
      if (skipped === 0) skipped = converter.turnTo(fit?.respelled(cells) ?? cells);
      if (skipped > 0) skipped--;
      else if (fit?.isRemark(cells) && !converter.hasDate()) {
        remarks++;
        context.warn(`left out ${quoted(row.raw)}, which has no date`, { file, line });
      } else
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
  if (remarks > 0 && transactions.length === 0 && problems.isEmpty)
    throw new InputError(`${file}: no row has a date and an amount where ${rulesFile} expects them`);
  const isNewestFirst =
    settings.has('newest-first') ||
    (transactions[0]?.draft.date ?? '') > (transactions.at(-1)?.draft.date ?? '');
  if (isNewestFirst !== settings.has('intra-day-reversed')) transactions.reverse();
  return transactions.sort((a, b) => compareText(a.draft.date, b.draft.date));
}
