import { blueprintPostings, checkBlueprint } from '@counterfoil/expressions';
import type { BookEvent, Catalog, Command, EntryDraft } from '@counterfoil/ledger';
import {
  BookController,
  BookName,
  countSchema,
  listSchema,
  objectSchema,
  parsingField,
  textSchema,
  ValidBody,
} from '@counterfoil/service-kit';
import { HttpCode, Inject, Param, Post, Put, Req } from '@nestjs/common';
import { ApiOkResponse, ApiOperation } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { CommandService } from '../command-service';
import { BlueprintBatchBody, BlueprintBody } from './company-bodies';
import { ByIdRoute, validId } from './company-commands-controller';
import { created, senderOf, WriteRoute, type Created } from './write-route';

const entryIn = (event: BookEvent): EntryDraft[] =>
  event.type === 'EntryPosted' ? [event.data] : event.type === 'DraftSaved' ? [event.data.entry] : [];

@BookController('Company')
export class BlueprintsController {
  constructor(@Inject(CommandService) private readonly commands: CommandService) {}

  @Put('blueprints/:id')
  @ByIdRoute('Add or replace a blueprint, named as library/name')
  async putBlueprint(
    @BookName() book: string,
    @Param('id') id: string,
    @ValidBody(BlueprintBody) blueprint: BlueprintBody,
    @Req() request: FastifyRequest,
  ): Promise<Created> {
    parsingField('lines', () => checkBlueprint(blueprint));
    return created(
      await this.commands.execute(
        book,
        { type: 'SetBlueprint', name: validId(id), blueprint },
        senderOf(request),
      ),
    );
  }

  @Post('batches')
  @WriteRoute(
    201,
    'Make an entry or draft of each blueprint call, all or nothing',
    objectSchema({ ids: listSchema(textSchema), position: countSchema }),
  )
  async commit(
    @BookName() book: string,
    @ValidBody(BlueprintBatchBody) body: BlueprintBatchBody,
    @Req() request: FastifyRequest,
  ): Promise<{ ids: string[]; position: number }> {
    const { events, position } = await this.commands.execute(
      book,
      (catalog) => commandOf(body, catalog),
      senderOf(request),
    );
    return { ids: events.filter((event) => entryIn(event).length > 0).map(({ id }) => id), position };
  }

  @Post('batches/preview')
  @HttpCode(200)
  @ApiOperation({ summary: 'The entries that a batch would make. Nothing is recorded' })
  @ApiOkResponse({ schema: objectSchema({ entries: listSchema({ type: 'object' }) }) })
  async preview(
    @BookName() book: string,
    @ValidBody(BlueprintBatchBody) body: BlueprintBatchBody,
  ): Promise<{ entries: EntryDraft[] }> {
    return {
      entries: (await this.commands.preview(book, (catalog) => commandOf(body, catalog))).flatMap(entryIn),
    };
  }
}

function commandOf({ date, description, calls, ...modes }: BlueprintBatchBody, catalog: Catalog): Command {
  const entries = calls.map(({ blueprint, parameters, unit, subLedger, ...call }, index): EntryDraft => ({
    ...{ date, description: call.description ?? description ?? blueprint, unit, subLedger },
    postings: catalog.settings
      ? parsingField(`calls[${index}]`, () => blueprintPostings(blueprint, parameters, catalog))
      : [],
  }));
  return { type: 'CommitBatch', batch: { ...modes, entries } };
}
