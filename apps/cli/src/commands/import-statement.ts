import { posix } from 'node:path';
import { readBankFile } from '@counterfoil/bank-files';
import {
  ConnectionError,
  type BookClient,
  type ImportJob,
  type JobAction,
  type JobRunRequest,
} from '@counterfoil/client';
import { UserError } from '@counterfoil/runtime';
import { plural } from '@counterfoil/text';
import { hasCode, openingIfNeeded } from '../books';
import type { InputFile } from '../input-file';
import { print } from '../output';
import { connectTo, whenProjected } from '../remote';
import { explainReading } from './preview';

export interface StatementOptions {
  book: string;
  account?: string;
  statement?: number;
  stage?: boolean;
  days?: number;
}

export async function hasImportJobs(client: BookClient, accounts: string[]): Promise<boolean> {
  try {
    for (const search of accounts) {
      const { records } = await client.bank.jobs({ search, minPosition: 'latest' });
      if (records.some(({ account }) => account === search)) return true;
    }
  } catch (error) {
    if (!hasCode(error, 'book_not_found')) throw error;
  }
  return false;
}

export async function importStatement(
  file: InputFile,
  { book, account, statement, stage, days }: StatementOptions,
): Promise<void> {
  // A file that cannot be read must not leave a new book behind.
  explainReading(
    file.path,
    file.blamed(() => readBankFile(file.bytes, file.source)),
  );
  const client = connectTo(book);
  const rules = file.rules && Array.from(file.rules, ([path, text]) => ({ path, text }));
  const upload = {
    ...file.source,
    name: posix.basename(file.path),
    content: file.bytes,
    rules,
    account,
    statement,
  };
  try {
    const staged = await openingIfNeeded(client, () => client.bank.stage(upload));
    await whenProjected(client, staged.position);
    for (const job of staged.jobs) {
      const { lineCount, counts } = job;
      const heading = `${stage ? 'Staged' : 'Imported'} ${file.path} into ${job.account} of ${book}, as ${job.id}:\n`;
      const found = `  ${plural(lineCount, 'line')}: ${lineCount - counts.duplicate} new, ${plural(counts.duplicate, 'duplicate')}\n`;
      await print([
        heading,
        found,
        ...(stage ? [] : await settle(client, job.id, { days, post: true, unmapped: true, earlier: true })),
      ]);
      await print(await outlook(client, job.id, !stage));
    }
  } catch (error) {
    if (error instanceof ConnectionError)
      throw new UserError(`${error.message}. Run the same import again to finish it`);
    if (hasCode(error, 'ambiguous_file')) throw new UserError(`${error.message} (--statement N)`);
    throw hasCode(error, 'bank_account_needed')
      ? new UserError(`${error.message.replace(/^account: /, '')} (--account NAME)`)
      : error;
  }
}

/** Matching comes first, so that nothing which the book has is posted again. */
export async function settle(client: BookClient, job: string, terms: JobRunRequest): Promise<string[]> {
  const steps: [JobAction, string][] = [
    ['match', 'matched to entries that were there'],
    ['apply', 'applied to open invoices or bills'],
    ['map', 'mapped by rules'],
    ['import', terms.post ? 'posted' : 'imported, as drafts unless they are receipts'],
  ];
  const report: string[] = [];
  for (const [action, done] of steps) {
    const changed = await runOnJob(client, job, action, terms);
    if (changed > 0 || action === 'import') report.push(`  ${changed} ${done}\n`);
  }
  return report;
}

/** Returns how many lines changed. Those that could not are reported, and make the command fail. */
export async function runOnJob(
  client: BookClient,
  job: string,
  action: JobAction,
  terms?: JobRunRequest,
): Promise<number> {
  const { lastRun, position } = await client.bank.runJob(job, action, terms);
  const { changed = 0, failed = 0, failures = [] } = lastRun ?? {};
  for (const { line, detail } of failures)
    process.stderr.write(`counterfoil: cannot ${action} ${line}: ${detail}\n`);
  if (failed > failures.length) process.stderr.write(`counterfoil: and ${failed - failures.length} more\n`);
  if (failed > 0) process.exitCode = 1;
  await whenProjected(client, position);
  return changed;
}

/** What is left to do. */
export async function outlook(client: BookClient, id: string, comparesBalances: boolean): Promise<string[]> {
  const job: ImportJob = await client.bank.job(id, { minPosition: 'latest' });
  const { pending, ready, held, ignored } = job.counts;
  const lines = ignored > 0 ? [`  ${ignored} ignored\n`] : [];
  const why = held > 0 ? `, ${held} of them for review` : '';
  if (pending + ready > 0)
    lines.push(
      `  ${pending + ready} waiting${why}; see: counterfoil bank lines ${id} --book ${client.book}\n`,
    );
  if (!comparesBalances || job.closingBalance === undefined) return lines;
  const {
    bankBalance,
    bookBalance,
    difference = '',
    opening,
  } = await client.bank.reconciliation(job.bankAccount, { date: job.to });
  // The opening balance follows from the lines, so posting it would hide one that is wrong or missing.
  const areLinesInDoubt = job.warnings.some(
    (warning) => !/left out .*(not booked|has no date|is a total)$/.test(warning),
  );
  const advice =
    !areLinesInDoubt && opening.difference === difference && !/[1-9]/.test(opening.book)
      ? `which lacks only its opening balance; to post that: counterfoil bank opening '${job.account}'`
      : 'see: counterfoil bank reconcile';
  const verdict = /[1-9]/.test(difference)
    ? `and the book ${bookBalance}, ${advice} --book ${client.book}`
    : 'and so has the book';
  return [...lines, `  On ${job.to} the bank has ${bankBalance} ${verdict}\n`];
}
