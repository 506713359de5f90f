import { addMonths, laterOf, type IsoDate } from '@counterfoil/calendar';
import { accountNamed, refuse } from '@counterfoil/ledger';
import { isZero, type Quantity } from '@counterfoil/money';
import type { MoneyPlace } from '@counterfoil/payments';
import type { UnitOfWork } from '@counterfoil/records';
import { compareWithEarlier, spanOf, type Verdict } from './duplicates';
import { changingLines } from './job-changes';
import { rulesFor, setParts } from './mapping';
import {
  importJobs,
  jobsIndex,
  knownLinesIndex,
  lineIdOf,
  monthOf,
  type BankMovement,
  type ImportJob,
  type KnownLine,
  type LinePart,
  type StatementLine,
} from './records';
import { statementAccount, type StatementHeading } from './statement-account';

export interface StatementInput
  extends StatementHeading, Pick<ImportJob, 'name' | 'format' | 'decisions' | 'warnings'> {
  openingBalance?: Quantity;
  closingBalance?: Quantity;
  closingDate?: IsoDate;
  lines: (BankMovement & { parts?: LinePart[] })[];
}

export type LineToStage = StatementInput['lines'][number] & Verdict;

/** The months of these dates, and those on either side. */
export function monthsAround(dated: { date: IsoDate }[]): string[] {
  const months = [...new Set(dated.map(({ date }) => monthOf(date)))];
  return [
    ...new Set(months.flatMap((month) => [-1, 0, 1].map((step) => monthOf(addMonths(`${month}-01`, step))))),
  ].sort();
}

/**
 * Creates the job, and checks the whole statement for duplicates of earlier ones. Its lines are then staged
 * in parts.
 */
export function openImportJob(
  work: UnitOfWork,
  place: MoneyPlace,
  statement: StatementInput,
): { job: ImportJob; lines: LineToStage[] } {
  const { name, format, decisions, warnings, openingBalance, closingBalance, closingDate, lines } = statement;
  const { bank, currency } = statementAccount(work, place, statement);
  const indexes = monthsAround(lines).map((month) => knownLinesIndex(bank.id, month));
  work.need({ indexes });
  const verdicts = compareWithEarlier(
    lines,
    indexes.flatMap((index) => [...work.index<KnownLine>(index)]),
  );
  const [from, last] = spanOf(lines);
  const job: ImportJob = {
    ...{ id: work.newId(importJobs), name, format, bankAccount: bank.id, account: bank.account, currency },
    ...{
      state: 'staging',
      date: work.today,
      from,
      to: last === undefined ? closingDate : laterOf(last, closingDate),
    },
    ...{ openingBalance, closingBalance, lineCount: 0, decisions, warnings },
    counts: {
      pending: 0,
      ready: 0,
      imported: 0,
      matched: 0,
      ignored: 0,
      duplicate: 0,
      discarded: 0,
      held: 0,
    },
  };
  work.save(importJobs, job, 'create');
  return { job, lines: lines.map((line, index) => ({ ...line, ...verdicts[index] })) };
}

export function stageLines(work: UnitOfWork, jobId: string, lines: LineToStage[]): void {
  changingLines(work, 'stage', (changes) => {
    const job = changes.job(jobId);
    const { bankAccount, account } = job;
    // A later job looked for duplicates without seeing the lines that this one has yet to stage.
    if ([...work.index(jobsIndex(bankAccount)).keys()].at(-1) !== jobId)
      refuse('import_overtaken', 'another statement of this account came in between; import again to finish');
    const applyRules = rulesFor(work, bankAccount);
    for (const { parts, ...given } of lines) {
      const id = lineIdOf(jobId, ++job.lineCount);
      const line: StatementLine = { id, job: jobId, bankAccount, account, ...given, state: 'pending' };
      if (line.duplicateOf !== undefined) line.state = 'duplicate';
      else if (isZero(line.amount) && parts === undefined)
        Object.assign(line, { state: 'ignored', reason: 'it moves no money' });
      else if (parts === undefined) applyRules(line);
      else
        setParts(
          line,
          parts.map((part) => ({
            ...part,
            account: part.account && accountNamed(part.account, work.catalog),
          })),
        );
      changes.add(line, 'stage');
    }
  });
}
