import {
  importJobCommands as routes,
  jobActions,
  type FilePreview,
  type ImportJobAnswer,
  type StagedAnswer,
} from '@counterfoil/contract';
import { Problem, Route, Valid, validId, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { newFile } from '../attachments/new-file';
import { senderOf } from '../sender';
import { ImportJobs } from './import-jobs';
import { UploadReader } from './upload-reader';
import { bytesOf } from './uploads';

@Controller()
export class ImportJobsController implements Serves<typeof routes> {
  constructor(
    @Inject(ImportJobs) private readonly jobs: ImportJobs,
    @Inject(UploadReader) private readonly uploads: UploadReader,
  ) {}

  @Route(routes.previewFile)
  previewFile(@Valid() { body }: Input<typeof routes.previewFile>): Promise<FilePreview> {
    return this.uploads.read('preview', body);
  }

  @Route(routes.createImportJob)
  async createImportJob(
    @Valid() { book, body, request }: Input<typeof routes.createImportJob>,
  ): Promise<StagedAnswer> {
    const { bankAccount, account } = body;
    const statements = await this.uploads.read('statements', body);
    const original = newFile(bytesOf(body), body.name ?? 'statement');
    return this.jobs.stage(book, { bankAccount, account }, statements, original, senderOf(request));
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
