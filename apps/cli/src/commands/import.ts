import { ConnectionError, ProblemError, type ImportAnswer } from '@counterfoil/client';
import { formatOf, gatherFiles } from '@counterfoil/journal';
import type { ImportChange } from '@counterfoil/journal-import';
import type { Dialect, ImportCounts } from '@counterfoil/ledger';
import { UserError } from '@counterfoil/runtime';
import { plural } from '@counterfoil/text';
import { SingleBar } from 'cli-progress';
import { filesOnDisk, journalPath } from '../disk-files';
import { print } from '../output';
import { connectTo, whenProjected } from '../remote';

export interface ImportOptions {
  book: string;
  dialect?: Dialect;
  source?: string;
  amend?: boolean;
  auto?: boolean;
  encoding?: string;
  rulesFile?: string;
  /** For reading, as `name` or `name=value`. */
  option?: string[];
}

export async function importJournal(
  file: string,
  { book, encoding, rulesFile, option = [], ...rest }: ImportOptions,
): Promise<void> {
  const [root, rules] = [journalPath(file), rulesFile && journalPath(rulesFile)];
  const { path: rootPath } = formatOf(root);
  const files = [...gatherFiles(root, filesOnDisk(encoding), rules)].map(([path, text]) => ({
    path: path === rootPath ? root : path,
    text,
  }));
  const options = rules ? [...option, `rules-file=${rules}`] : option;
  if (files[0]?.path !== root) throw new UserError(`there is no file "${file}"`);
  const client = connectTo(book);
  // The bar draws nothing unless standard error is a terminal.
  const bar = new SingleBar({
    format: '{stage} {bar} {percentage}%',
    barCompleteChar: '█',
    barIncompleteChar: '░',
    clearOnComplete: true,
  });
  bar.start(1, 0, { stage: 'Checking  ' });
  let hasBegun = false;
  let answer: ImportAnswer;
  try {
    answer = await client.importJournal(
      { files, ...rest, ...(options.length > 0 && { options }) },
      (done, total) => {
        hasBegun = true;
        bar.setTotal(Math.max(total, 1));
        bar.update(done, { stage: done < total ? 'Writing   ' : 'Projecting' });
      },
    );
    if (answer.position > 0) await whenProjected(client, answer.position);
  } catch (error) {
    throw explained(error, hasBegun);
  } finally {
    bar.stop();
  }
  await print([summaryOf(file, book, answer)]);
}

function explained(error: unknown, hasBegun: boolean): unknown {
  if (error instanceof ConnectionError && hasBegun)
    return new UserError(`${error.message}. Run the same import again to finish it`);
  if (!(error instanceof ProblemError)) return error;
  const {
    code,
    detail,
    changes = [],
    total = 0,
  } = error.problem as ProblemError['problem'] & { changes?: ImportChange[]; total?: number };
  if (code === 'import_ambiguous') return new UserError(`${detail} (--source NAME)`);
  if (code !== 'import_changed') return error;
  const lines = changes.map(
    ({ change, was, now }) => `  ${change.padEnd(7)}  ${was}${now ? `, now at ${now.file}:${now.line}` : ''}`,
  );
  if (total > changes.length) lines.push(`  and ${total - changes.length} more`);
  const advice =
    'Add --amend to reverse these and post what replaces them. If this is another file of the same name, add --source NAME.';
  return new UserError([detail, ...lines, advice].join('\n'));
}

function summaryOf(
  file: string,
  book: string,
  { entries, prices, budgets, dialect, position }: ImportAnswer,
): string {
  const line = (
    { added, unchanged, edited, removed }: ImportCounts,
    singular: string,
    several: string,
  ): string => {
    const others = Object.entries({ 'already there': unchanged, amended: edited, removed }).filter(
      ([, count]) => count > 0,
    );
    if (added === 0 && others.length === 0 && singular !== 'entry') return '';
    return `  ${plural(added, singular, several)} added${others.map(([what, count]) => `, ${count} ${what}`).join('')}\n`;
  };
  const counts =
    line(entries, 'entry', 'entries') + line(prices, 'price', 'prices') + line(budgets, 'budget', 'budgets');
  return `Imported ${file} (read as ${dialect}) into ${book}, now at position ${position}:\n${counts}`;
}
