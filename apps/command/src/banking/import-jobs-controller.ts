import {
  importJobCommands as routes,
  jobActions,
  type FilePreview,
  type ImportJobAnswer,
  type StagedAnswer,
} from '@counterfoil/contract';
import { Problem, Route, Valid, validId, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { senderOf } from '../sender';
import { ImportJobs } from './import-jobs';
import { previewOf, statementsIn } from './uploads';

@Controller()
export class ImportJobsController implements Serves<typeof routes> {
  constructor(@Inject(ImportJobs) private readonly jobs: ImportJobs) {}

  @Route(routes.previewFile)
  previewFile(@Valid() { body }: Input<typeof routes.previewFile>): Promise<FilePreview> {
    return previewOf(body);
  }

  @Route(routes.createImportJob)
  createImportJob(
    @Valid() { book, body, request }: Input<typeof routes.createImportJob>,
  ): Promise<StagedAnswer> {
    const { bankAccount, account } = body;
    return this.jobs.stage(book, { bankAccount, account }, statementsIn(body), senderOf(request));
  }

  @Route(routes.runImportJob)
  runImportJob(
    @Valid() { book, id, action, body, request }: Input<typeof routes.runImportJob>,
  ): Promise<ImportJobAnswer> {
    validId(id);
    const known = jobActions.find((name) => name === action);
    if (known === undefined) throw new Problem(404, 'not_found', `a job takes ${jobActions.join(', ')}`);
    return this.jobs.run(book, id, known, body, senderOf(request));
  }
}
