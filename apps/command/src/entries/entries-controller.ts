import {
  entryCommands as routes,
  type Corrected,
  type Created,
  type CreatedMany,
  type Positioned,
} from '@counterfoil/contract';
import type { Command } from '@counterfoil/ledger';
import { Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { CommandService } from '../command-service';
import { created, senderOf } from '../sender';
import { toEntryDraft, toPrice } from './from-bodies';
import { hledgerEntryDraft, readHledgerTransaction } from './from-hledger';

@Controller()
export class EntriesController implements Serves<typeof routes> {
  constructor(@Inject(CommandService) private readonly commands: CommandService) {}

  @Route(routes.postEntry)
  async postEntry(@Valid() { book, body, request }: Input<typeof routes.postEntry>): Promise<Created> {
    const command: Command = { type: 'PostEntry', entry: toEntryDraft(body) };
    return created(await this.commands.execute(book, command, senderOf(request)));
  }

  @Route(routes.addHledgerTransaction)
  async addHledgerTransaction(
    @Valid() { book, request }: Input<typeof routes.addHledgerTransaction>,
  ): Promise<Created> {
    const body = readHledgerTransaction(Buffer.isBuffer(request.body) ? request.body : Buffer.from('{}'));
    const entry = hledgerEntryDraft(body);
    return created(await this.commands.execute(book, { type: 'PostEntry', entry }, senderOf(request, entry)));
  }

  @Route(routes.postEntryBatch)
  async postEntryBatch(
    @Valid() { book, body, request }: Input<typeof routes.postEntryBatch>,
  ): Promise<CreatedMany> {
    const command: Command = { type: 'PostBatch', entries: body.entries.map(toEntryDraft) };
    const { events, position } = await this.commands.execute(book, command, senderOf(request));
    return { ids: events.slice(0, body.entries.length).map(({ id }) => id), position };
  }

  @Route(routes.reverseEntry)
  async reverseEntry(
    @Valid() { book, id, body, request }: Input<typeof routes.reverseEntry>,
  ): Promise<Created> {
    const { date, reason } = body;
    const command: Command = { type: 'ReverseEntry', entryId: id, today: this.commands.today, date, reason };
    return created(await this.commands.execute(book, command, senderOf(request)));
  }

  @Route(routes.correctEntry)
  async correctEntry(
    @Valid() { book, id, body, request }: Input<typeof routes.correctEntry>,
  ): Promise<Corrected> {
    const command: Command = { ...body, type: 'CorrectEntry', entryId: id, entry: toEntryDraft(body.entry) };
    const receipt = await this.commands.execute(book, command, senderOf(request));
    return { ...created({ ...receipt, events: receipt.events.slice(1) }), reversal: created(receipt).id };
  }

  @Route(routes.changeEntryStatus)
  async changeEntryStatus(
    @Valid() { book, id, body, request }: Input<typeof routes.changeEntryStatus>,
  ): Promise<Positioned> {
    const { status, posting } = body;
    const command: Command = { type: 'ChangeStatus', entryId: id, change: { status, posting } };
    const { position } = await this.commands.execute(book, command, senderOf(request));
    return { position };
  }

  @Route(routes.recordPrice)
  async recordPrice(@Valid() { book, body, request }: Input<typeof routes.recordPrice>): Promise<Created> {
    const command: Command = { type: 'RecordPrice', price: toPrice(body) };
    return created(await this.commands.execute(book, command, senderOf(request)));
  }
}
