import { readingOptions } from '@counterfoil/journal';
import { dialects, findLineFault, type Dialect } from '@counterfoil/ledger';
import {
  actorOf,
  BookController,
  BookName,
  BooleanField,
  ChoiceField,
  countSchema,
  Field,
  importBytesMax,
  invalidField,
  parsingField,
} from '@counterfoil/service-kit';
import {
  ListField,
  listSchema,
  objectSchema,
  TextField,
  textSchema,
  toProblem,
  ValidBody,
} from '@counterfoil/service-kit';
import { Inject, Post, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { CommandService } from '../command-service';
import type { ImportRequest, ImportResult } from '../import-run';
import { senderOf, WriteRoute } from './write-route';

const filesMax = 10_000;
const optionsMax = 1_000;
const progressType = 'application/x-ndjson';

const checkName = (text: string): string | undefined =>
  text === '' ? 'must not be empty' : findLineFault(text);

const checkOptions = (value: unknown): string | undefined =>
  Array.isArray(value) &&
  value.length <= optionsMax &&
  value.every((text) => typeof text === 'string' && findLineFault(text) === undefined)
    ? undefined
    : `must be a list of at most ${optionsMax} lines of text`;

class FileBody {
  @TextField(checkName, { example: 'main.journal', description: 'Only a name: the server opens no file' })
  path!: string;
  @Field(
    { type: 'string', maxLength: importBytesMax },
    (value) => (typeof value === 'string' ? undefined : 'must be a string'),
    {
      example: '2026-03-01 Rent\n    Expenses:Rent  1200.00 USD\n    Assets:Bank\n',
    },
  )
  text!: string;
}

class ImportBody {
  @ListField(FileBody, filesMax, { description: 'The journal, then the files that it includes' })
  files!: FileBody[];
  @TextField(checkName, {
    optional: true,
    description: "The name that links imports of one file. By default the file's own",
  })
  source?: string;
  @ChoiceField(dialects, { optional: true, description: 'By default, the one that accepts the journal' })
  dialect?: Dialect;
  @BooleanField({ optional: true, description: "Apply hledger's auto posting rules" }) auto?: boolean;
  @Field(listSchema(textSchema), checkOptions, {
    optional: true,
    description: 'Options for reading, such as "decimal-comma" or "alias=old=new"',
    example: [],
  })
  options?: string[];
  @BooleanField({
    optional: true,
    description: 'Reverse and repost what was edited, and reverse what was removed',
  })
  amend?: boolean;
}

const counts = objectSchema({
  added: countSchema,
  unchanged: countSchema,
  edited: countSchema,
  removed: countSchema,
});
const resultSchema = objectSchema({
  ...{ position: countSchema, source: textSchema, dialect: textSchema, covers: listSchema(textSchema) },
  ...{ entries: counts, prices: counts, budgets: counts },
});

function requestOf({ files, options = [], ...rest }: ImportBody): ImportRequest {
  const texts = new Map(files.map(({ path, text }) => [path, text]));
  if (texts.size < files.length) throw invalidField('files', 'two files have the same path');
  return { ...rest, files: texts, options: parsingField('options', () => readingOptions(options)) };
}

@BookController('Imports')
export class ImportsController {
  constructor(@Inject(CommandService) private readonly commands: CommandService) {}

  @Post('imports/preview')
  @WriteRoute(
    200,
    'What importing a journal would add, or why it would be refused. Nothing is recorded',
    resultSchema,
  )
  previewImport(
    @BookName() book: string,
    @ValidBody(ImportBody) body: ImportBody,
    @Req() request: FastifyRequest,
  ): Promise<ImportResult> {
    return this.commands.importJournal(
      book,
      { ...requestOf(body), isPreview: true },
      { actor: actorOf(request) },
    );
  }

  @Post('imports')
  @WriteRoute(
    200,
    `Import a journal, creating the book if need be. "Accept: ${progressType}" streams its progress`,
    resultSchema,
  )
  async importJournal(
    @BookName() book: string,
    @ValidBody(ImportBody) body: ImportBody,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const run = this.commands.importJournal.bind(this.commands, book, requestOf(body), senderOf(request));
    if (request.headers.accept !== progressType) return void (await reply.send(await run()));

    // Nothing is sent before the checks have passed, so that their problems keep their HTTP status.
    const sendLine = (line: object): void => {
      if (!reply.raw.headersSent) reply.hijack().raw.writeHead(200, { 'content-type': progressType });
      reply.raw.write(`${JSON.stringify(line)}\n`);
    };
    try {
      sendLine({ result: await run((done, total) => sendLine({ progress: { done, total } })) });
    } catch (error) {
      if (!reply.raw.headersSent) throw error;
      sendLine({ problem: toProblem(error, this.commands.log, `importing into ${book}`) });
    }
    reply.raw.end();
  }
}
