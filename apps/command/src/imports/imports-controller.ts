import {
  importCommands as routes,
  jsonLinesMedia,
  type ImportAnswer,
  type ImportBody,
  type ImportProgressLine,
} from '@counterfoil/contract';
import { readingOptions } from '@counterfoil/journal';
import {
  actorOf,
  invalidField,
  parsingField,
  Route,
  toProblem,
  Valid,
  type Input,
  type Serves,
} from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { CommandService } from '../command-service';
import { senderOf } from '../sender';
import type { ImportRequest } from './import-run';

@Controller()
export class ImportsController implements Serves<typeof routes> {
  constructor(@Inject(CommandService) private readonly commands: CommandService) {}

  @Route(routes.importJournal)
  async importJournal(
    @Valid() { book, body, request, reply }: Input<typeof routes.importJournal>,
  ): Promise<ImportAnswer | void> {
    const run = this.commands.importJournal.bind(this.commands, book, requestOf(body), senderOf(request));
    if (request.headers.accept !== jsonLinesMedia) return run();

    // Nothing is sent before the checks have passed, so that their problems keep their HTTP status.
    const sendLine = (line: ImportProgressLine): void => {
      if (!reply.raw.headersSent) reply.hijack().raw.writeHead(200, { 'content-type': jsonLinesMedia });
      reply.raw.write(`${JSON.stringify(line)}\n`);
    };
    try {
      sendLine({ result: await run((done, total) => sendLine({ progress: { done, total } })) });
    } catch (error) {
      if (!reply.raw.headersSent) throw error;
      sendLine({ problem: toProblem(error, this.commands.log, `importing into ${book}`).toJSON() });
    }
    reply.raw.end();
  }

  @Route(routes.previewJournalImport)
  previewJournalImport(
    @Valid() { book, body, request }: Input<typeof routes.previewJournalImport>,
  ): Promise<ImportAnswer> {
    const preview = { ...requestOf(body), isPreview: true };
    return this.commands.importJournal(book, preview, { actor: actorOf(request) });
  }
}

function requestOf({ files, options = [], ...rest }: ImportBody): ImportRequest {
  const texts = new Map(files.map(({ path, text }) => [path, text]));
  if (texts.size < files.length) throw invalidField('files', 'two files have the same path');
  return { ...rest, files: texts, options: parsingField('options', () => readingOptions(options)) };
}
