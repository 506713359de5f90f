import { refuse, type RecordAction } from '@counterfoil/ledger';
import { copy, type UnitOfWork } from '@counterfoil/records';
import {
  importJobs,
  isOpen,
  statementLines,
  type ImportJob,
  type LineState,
  type StatementLine,
} from './records';

const isHeld = (line: StatementLine): boolean => isOpen(line) && line.review?.isHeld === true;

/** Changes lines, and keeps the counts of their jobs in step. */
export class LineChanges {
  private readonly jobs = new Map<string, ImportJob>();

  constructor(readonly work: UnitOfWork) {}

  job(id: string): ImportJob {
    const job = this.jobs.get(id) ?? this.work.copyOf(importJobs, id);
    this.jobs.set(id, job);
    return job;
  }

  /** Lets `act` change a copy of the line, if its state is one of those given. */
  change(
    id: string,
    action: RecordAction<'statement-line'>,
    states: LineState[],
    act: (line: StatementLine, job: ImportJob) => void,
  ): void {
    const before =
      this.work.get(statementLines, id) ?? refuse('record_not_found', `the book has no statement line ${id}`);
    if (!states.includes(before.state))
      refuse(
        'wrong_state',
        `the line ${id} is ${before.state}, and "${action}" needs it ${states.join(' or ')}`,
      );
    const line = copy(before);
    delete line.released;
    act(line, this.job(line.job));
    this.count(before, -1);
    this.add(line, action);
  }

  add(line: StatementLine, action: RecordAction<'statement-line'>): void {
    this.count(line, 1);
    this.work.save(statementLines, line, action);
  }

  saveJobs(action: RecordAction<'statement-line'>): void {
    for (const job of this.jobs.values()) {
      if (job.state !== 'staging')
        job.state = job.counts.pending + job.counts.ready > 0 ? 'open' : 'complete';
      this.work.save(importJobs, job, action);
    }
  }

  private count(line: StatementLine, step: 1 | -1): void {
    const { counts } = this.job(line.job);
    counts[line.state] += step;
    if (isHeld(line)) counts.held += step;
  }
}

export function changingLines(
  work: UnitOfWork,
  action: RecordAction<'statement-line'>,
  act: (changes: LineChanges) => void,
): void {
  const changes = new LineChanges(work);
  act(changes);
  changes.saveJobs(action);
}
