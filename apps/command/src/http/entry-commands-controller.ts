import type { Command } from '@counterfoil/ledger';
import {
  BookController,
  BookName,
  countSchema,
  listSchema,
  objectSchema,
  textSchema,
  ValidBody,
} from '@counterfoil/service-kit';
import { Inject, Param, Post, Req } from '@nestjs/common';
import { ApiParam } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { CommandService } from '../command-service';
import { BatchBody, EntryBody, ReversalBody, StatusBody, toEntryDraft } from './entry-bodies';
import { created, createdSchema, positionSchema, senderOf, WriteRoute, type Created } from './write-route';

@BookController('Entries')
export class EntryCommandsController {
  constructor(@Inject(CommandService) private readonly commands: CommandService) {}

  @Post('entries')
  @WriteRoute(201, 'Post an entry', createdSchema)
  async postEntry(
    @BookName() book: string,
    @ValidBody(EntryBody) body: EntryBody,
    @Req() request: FastifyRequest,
  ): Promise<Created> {
    return created(
      await this.commands.execute(book, { type: 'PostEntry', entry: toEntryDraft(body) }, senderOf(request)),
    );
  }

  @Post('entries/batch')
  @WriteRoute(
    201,
    'Post many entries, all or nothing',
    objectSchema({ ids: listSchema(textSchema), position: countSchema }),
  )
  async postBatch(
    @BookName() book: string,
    @ValidBody(BatchBody) body: BatchBody,
    @Req() request: FastifyRequest,
  ): Promise<{ ids: string[]; position: number }> {
    const command: Command = { type: 'PostBatch', entries: body.entries.map(toEntryDraft) };
    const { events, position } = await this.commands.execute(book, command, senderOf(request));
    return { ids: events.map(({ id }) => id), position };
  }

  @Post('entries/:id/reversal')
  @ApiParam({ name: 'id', type: String })
  @WriteRoute(201, 'Cancel an entry with a linked mirror entry', createdSchema)
  async reverseEntry(
    @BookName() book: string,
    @Param('id') entryId: string,
    @ValidBody(ReversalBody) { date, reason }: ReversalBody,
    @Req() request: FastifyRequest,
  ): Promise<Created> {
    const command: Command = { type: 'ReverseEntry', entryId, today: this.commands.today, date, reason };
    return created(await this.commands.execute(book, command, senderOf(request)));
  }

  @Post('entries/:id/status')
  @ApiParam({ name: 'id', type: String })
  @WriteRoute(200, 'Mark an entry or one of its postings as pending, cleared or neither', positionSchema)
  async changeStatus(
    @BookName() book: string,
    @Param('id') entryId: string,
    @ValidBody(StatusBody) { status, posting }: StatusBody,
    @Req() request: FastifyRequest,
  ): Promise<{ position: number }> {
    const command: Command = { type: 'ChangeStatus', entryId, change: { status, posting } };
    const { position } = await this.commands.execute(book, command, senderOf(request));
    return { position };
  }
}
