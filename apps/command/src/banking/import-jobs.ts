import { AttachmentStore } from '@counterfoil/attachment-store';
import { keepOriginal } from '@counterfoil/attachments';
import {
  changingLines,
  importJobs,
  lineIdOf,
  openImportJob,
  stageLines,
  statementLines,
  type ImportJob,
  type LineToStage,
  type RunOutcome,
  type StatementLine,
} from '@counterfoil/banking';
import type { ImportJobAnswer, JobAction, JobRunBody, StagedAnswer } from '@counterfoil/contract';
import { RefusalError } from '@counterfoil/ledger';
import type { MoneyPlace } from '@counterfoil/payments';
import type { UnitOfWork } from '@counterfoil/records';
import { Problem, refusalIn } from '@counterfoil/service-kit';
import { Inject, Injectable } from '@nestjs/common';
import type { NewFile } from '../attachments/new-file';
import { CommandService } from '../command-service';
import { earlierReceipt, type Receipt, type Sender } from '../handle';
import { AccountScans } from './account-scan';
import { planners, type Plan } from './job-plans';
import type { Upload } from './uploads';

const linesPerStaging = 2_000;
const linesPerLook = 2_000;
const failuresShownMax = 20;
const waitingRunsMax = 16;

function* inParts<Item>(items: Item[], size: number): Iterable<Item[]> {
  for (let at = 0; at < items.length; at += size) yield items.slice(at, at + size);
}

function jobsIn({ events }: Receipt): ImportJob[] {
  return events.flatMap(({ type, data }) =>
    type === 'RecordChanged' && data.kind === importJobs.name ? (data.record as ImportJob) : [],
  );
}

/**
 * Work on whole statements. It is written in commits of bounded size, between which other commands run. A
 * line changes together with its entries, so after an interruption the same request finishes the rest.
 */
@Injectable()
export class ImportJobs {
  private readonly scans: AccountScans;
  /** The last run queued for each book. Those of one book run one after another. */
  private readonly lastRuns = new Map<string, Promise<unknown>>();
  private waiting = 0;

  constructor(
    @Inject(CommandService) private readonly commands: CommandService,
    @Inject(AttachmentStore) private readonly files: AttachmentStore,
  ) {
    this.scans = new AccountScans(commands.eventStore);
  }

  async stage(
    book: string,
    place: MoneyPlace,
    uploads: Upload[],
    original: NewFile,
    sender: Sender,
  ): Promise<StagedAnswer> {
    const receipt = await this.once(book, sender, async () => {
      const placeOf = ({ account }: Upload): MoneyPlace =>
        (place.bankAccount ?? place.account) === undefined ? { account } : place;
      // If one statement of a file would be refused, none is staged.
      if (uploads.length > 1)
        await this.look(book, (work) =>
          uploads.map((upload) => openImportJob(work, placeOf(upload), { ...upload, lines: [] })),
        );
      const ids: string[] = [];
      for (const upload of uploads)
        ids.push(await this.stageOne(book, placeOf(upload), upload, sender.actor));
      await this.files.put(book, original.bytes);
      return (work) => {
        changingLines(work, 'stage', (changes) => ids.forEach((id) => (changes.job(id).state = 'open')));
        keepOriginal(work, original.attachment, ({ kind }) => kind === importJobs.name);
      };
    });
    const jobs = jobsIn(receipt);
    return { id: jobs[0]?.id ?? '', position: receipt.position, jobs };
  }

  async run(
    book: string,
    id: string,
    action: JobAction,
    terms: JobRunBody,
    sender: Sender,
  ): Promise<ImportJobAnswer> {
    const receipt = await this.once(book, sender, async () => {
      const job = await this.look(book, (work) => work.copyOf(importJobs, id));
      const own = await this.lines(
        book,
        Array.from({ length: job.lineCount }, (_, index) => lineIdOf(job.id, index + 1)),
      );
      const earlier = await this.lines(
        book,
        terms.earlier ? own.flatMap(({ duplicateOf }) => duplicateOf ?? []) : [],
      );
      const plan = await planners[action]({
        ...{ job, terms, lines: earlier.concat(own) },
        scan: () => this.scans.of(book, job.account),
        look: (read) => this.look(book, read),
      });
      const lastRun = await this.carryOut(book, action, plan, sender.actor);
      return (work) => changingLines(work, action, (changes) => (changes.job(id).lastRun = lastRun));
    });
    return { ...(jobsIn(receipt)[0] as ImportJob), position: receipt.position };
  }

  /** `prepare` returns the last command, which carries the idempotency key and makes the answer. */
  private async once(
    book: string,
    sender: Sender,
    prepare: () => Promise<(work: UnitOfWork) => void>,
  ): Promise<Receipt> {
    if (this.waiting >= waitingRunsMax)
      throw new Problem(429, 'too_many_imports', 'too many imports are under way');
    const start = async (): Promise<Receipt> =>
      (await this.commands.submit(book, (memory) => earlierReceipt(memory, sender))) ??
      this.commands.execute(book, { run: await prepare() }, sender);
    const run = (this.lastRuns.get(book) ?? Promise.resolve()).then(start, start);
    this.lastRuns.set(book, run);
    this.waiting++;
    try {
      return await run;
    } finally {
      this.waiting--;
      if (this.lastRuns.get(book) === run) this.lastRuns.delete(book);
    }
  }

  private async stageOne(book: string, place: MoneyPlace, upload: Upload, actor: string): Promise<string> {
    let opened: { job: ImportJob; lines: LineToStage[] } | undefined;
    await this.commands.execute(
      book,
      { run: (work) => (opened = openImportJob(work, place, upload)) },
      { actor },
    );
    const id = opened?.job.id ?? '';
    for (const part of inParts(opened?.lines ?? [], linesPerStaging))
      await this.commands.execute(book, { run: (work) => stageLines(work, id, part) }, { actor });
    return id;
  }

  /** A part that is refused is halved, until the lines at fault are found. The others go through. */
  private async carryOut(book: string, action: JobAction, plan: Plan, actor: string): Promise<RunOutcome> {
    const outcome: RunOutcome = { changed: 0, failed: 0, failures: [] };
    const fail = ({ id }: StatementLine, code: string, detail: string): void => {
      if (++outcome.failed <= failuresShownMax) outcome.failures.push({ line: id, code, detail });
    };
    const commit = async (part: StatementLine[]): Promise<void> => {
      const run = (work: UnitOfWork): void =>
        changingLines(work, action, (changes) => {
          work.needRecords(
            statementLines,
            part.map(({ id }) => id),
          );
          work.needRecords(importJobs, new Set(part.map(({ job }) => job)));
          part.forEach(plan.begin(changes, part));
        });
      try {
        await this.commands.execute(book, { run }, { actor });
        outcome.changed += part.length;
      } catch (error) {
        const { code, message } = refusalIn(error);
        if (part.length === 1 && part[0]) fail(part[0], code, message);
        else for (const half of inParts(part, Math.ceil(part.length / 2))) await commit(half);
      }
    };
    const closedDays = plan.isDated
      ? await this.look(book, (work) => closedAmong(work, plan.lines))
      : new Map<string, RefusalError>();
    const open = plan.lines.filter((line) => {
      const refusal = closedDays.get(line.date)?.refusal;
      if (refusal !== undefined) fail(line, refusal.code, refusal.detail);
      return refusal === undefined;
    });
    for (const part of inParts(open, plan.linesPerCommit)) await commit(part);
    return outcome;
  }

  private async lines(book: string, ids: string[]): Promise<StatementLine[]> {
    const lines: StatementLine[] = [];
    for (const part of inParts(ids, linesPerLook)) {
      const read = (work: UnitOfWork): StatementLine[] => {
        work.needRecords(statementLines, part);
        return part.flatMap((id) => work.get(statementLines, id) ?? []);
      };
      lines.push(...(await this.look(book, read)));
    }
    return lines;
  }

  /** Reads the book through its writer's queue, and records nothing. */
  private async look<Result>(book: string, read: (work: UnitOfWork) => Result): Promise<Result> {
    let result: Result | undefined;
    await this.commands.preview(book, { run: (work) => (result = read(work)) });
    return result as Result;
  }
}

function closedAmong(work: UnitOfWork, lines: StatementLine[]): Map<string, RefusalError> {
  const closed = new Map<string, RefusalError>();
  for (const date of new Set(lines.map((line) => line.date))) {
    try {
      work.openDate(date);
    } catch (error) {
      if (!(error instanceof RefusalError)) throw error;
      closed.set(date, error);
    }
  }
  return closed;
}
