import { presented, type Presented } from '@counterfoil/business';
import type { Positioned } from '@counterfoil/contract';
import type { Identified, RecordKind, UnitOfWork } from '@counterfoil/records';
import { validId } from '@counterfoil/service-kit';
import { Inject, Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { CommandService } from '../command-service';
import { senderOf } from '../sender';

/** Runs a business rule on a book's records, for a request. */
@Injectable()
export class RecordCommands {
  constructor(@Inject(CommandService) private readonly commands: CommandService) {}

  /** Answers with the last record of the kind that the rule saved. */
  async run<Kept extends Identified>(
    { book, id, request }: { book: string; id?: string; request: FastifyRequest },
    kind: RecordKind<Kept>,
    rule: (work: UnitOfWork) => unknown,
  ): Promise<Presented<Kept> & Positioned> {
    if (id !== undefined) validId(id);
    const { position, events } = await this.commands.execute(book, { run: rule }, senderOf(request));
    const event = events.findLast(({ type, data }) => type === 'RecordChanged' && data.kind === kind.name);
    if (event?.type !== 'RecordChanged')
      throw new Error(`The command that ended at ${position} saved no ${kind.name}`);
    return { ...presented(kind, event.data.record as Kept), position };
  }
}
