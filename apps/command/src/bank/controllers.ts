import {
  applyLine,
  changingLines,
  ignoreLine,
  importLine,
  importRules,
  matchLine,
  splitLine,
  statementLines,
  undoLine,
  usualMatchDays,
  type ImportJob,
  type LineChanges,
} from '@counterfoil/banking';
import type { FilePreview, JobAction, StagedAnswer } from '@counterfoil/client';
import { refuse, type RecordAction } from '@counterfoil/ledger';
import { saveMaster } from '@counterfoil/records';
import {
  BookController,
  BookName,
  countSchema,
  listSchema,
  objectSchema,
  Problem,
  textSchema,
  ValidBody,
  validId,
} from '@counterfoil/service-kit';
import { Inject, Param, Post, Req, type Type } from '@nestjs/common';
import { ApiParam } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { jobController, jobRoute, type JobRoute } from '../business/job-controller';
import { CommandService } from '../command-service';
import { senderOf, WriteRoute } from '../http/write-route';
import * as Bodies from './bodies';
import { ImportJobs } from './import-jobs';
import { planners } from './job-plans';
import { previewOf, statementsIn } from './uploads';

const jobFields = { id: textSchema, bankAccount: textSchema, state: textSchema, counts: objectSchema({}) };
const jobActions = Object.keys(planners);

@BookController('Bank statements')
class ImportJobsController {
  private jobsOfService: ImportJobs | undefined;

  constructor(@Inject(CommandService) private readonly commands: CommandService) {}

  /** Made on first use, because a service that only describes these routes has no commands. */
  private get jobs(): ImportJobs {
    return (this.jobsOfService ??= new ImportJobs(this.commands));
  }

  @Post('import-jobs/preview')
  @WriteRoute(
    200,
    'Whether a file is a statement, an e-invoice or a journal, and what it holds. Nothing is recorded',
    objectSchema({ kind: textSchema }),
  )
  preview(@BookName() _: string, @ValidBody(Bodies.BankFileBody) body: Bodies.BankFileBody): FilePreview {
    return previewOf(body);
  }

  @Post('import-jobs')
  @WriteRoute(
    201,
    'Stage a bank file, as a job for each account in it. Nothing is posted',
    objectSchema({ id: textSchema, position: countSchema, jobs: listSchema(objectSchema(jobFields)) }),
  )
  stage(
    @BookName() book: string,
    @ValidBody(Bodies.StatementBody) body: Bodies.StatementBody,
    @Req() request: FastifyRequest,
  ): Promise<StagedAnswer> {
    const { bankAccount, account } = body;
    return this.jobs.stage(book, { bankAccount, account }, statementsIn(body), senderOf(request));
  }

  @Post('import-jobs/:id/:action')
  @ApiParam({ name: 'id', type: String })
  @ApiParam({ name: 'action', enum: jobActions })
  @WriteRoute(
    200,
    'For every line that it suits: map by rules, match to posted entries, apply to open documents, import, undo or discard',
    objectSchema({
      ...jobFields,
      position: countSchema,
      lastRun: objectSchema({ changed: countSchema, failed: countSchema }),
    }),
  )
  run(
    @BookName() book: string,
    @Param('id') id: string,
    @Param('action') action: string,
    @ValidBody(Bodies.RunBody) body: Bodies.RunBody,
    @Req() request: FastifyRequest,
  ): Promise<ImportJob> {
    validId(id);
    if (!jobActions.includes(action))
      throw new Problem(404, 'not_found', `a job takes ${jobActions.join(', ')}`);
    return this.jobs.run(book, id, action as JobAction, body, senderOf(request));
  }
}

function lineRoute<Body extends object>(
  action: RecordAction<'statement-line'>,
  summary: string,
  body: Type<Body>,
  act: (changes: LineChanges, id: string, body: Body) => void,
): JobRoute {
  return jobRoute(statementLines, `:id/${action}`, summary, body, (work, given, id) =>
    changingLines(work, action, (changes) => act(changes, id, given)),
  );
}

export const bankControllers: Type[] = [
  ImportJobsController,
  jobController('Statement lines', [
    lineRoute('map', 'Say where a line goes', Bodies.MappingBody, (changes, id, body) =>
      splitLine(changes, id, [body]),
    ),
    lineRoute('split', 'Split a line into parts', Bodies.SplitBody, (changes, id, { parts, unbundled }) =>
      parts.length < 2
        ? refuse('invalid_request', 'a split has two or more', 'parts')
        : splitLine(changes, id, parts, unbundled),
    ),
    lineRoute('import', 'Make a line an entry or a receipt', Bodies.ImportLineBody, importLine),
    lineRoute(
      'match',
      'Link a line to what is posted, and mark that cleared',
      Bodies.MatchBody,
      (changes, id, body) => matchLine(changes, id, body.postings, body.days ?? usualMatchDays),
    ),
    lineRoute('apply', 'Make a line a payment of invoices or bills', Bodies.BankApplyBody, applyLine),
    lineRoute('ignore', 'Keep a line out of the book', Bodies.IgnoreBody, (changes, id, { reason }) =>
      ignoreLine(changes, id, reason),
    ),
    lineRoute('undo', 'Make a line pending again, and take back what it brought', Bodies.EmptyBody, undoLine),
    jobRoute(
      importRules,
      ':id',
      'Add or change a rule that maps lines by their text',
      Bodies.RuleBody,
      (work, body, id) =>
        saveMaster(work, importRules, id, {
          ...body,
          name: body.name ?? work.get(importRules, id)?.name ?? id,
        }),
    ),
  ]),
];
