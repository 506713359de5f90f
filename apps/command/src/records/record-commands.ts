import { presented, type Presented } from '@counterfoil/business';
import type { Positioned } from '@counterfoil/contract';
import { answerOf, type Identified, type RecordKind, type UnitOfWork } from '@counterfoil/records';
import { validId } from '@counterfoil/service-kit';
import { Inject, Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { CommandService } from '../command-service';
import { senderOf } from '../sender';

/** Runs a business rule on a book's records, for a request. */
@Injectable()
export class RecordCommands {
  constructor(@Inject(CommandService) private readonly commands: CommandService) {}

  /** Answers with the last record of the kind, or of any of the kinds, that the rule saved. */
  async run<Kept extends Identified>(
    { book, id, request }: { book: string; id?: string; request: FastifyRequest },
    wanted: RecordKind<Kept> | RecordKind<Kept>[],
    rule: (work: UnitOfWork) => unknown,
  ): Promise<Presented<Kept> & Positioned> {
    if (id !== undefined) validId(id);
    const run = (work: UnitOfWork): unknown => {
      work.remark(request.body ?? {});
      return rule(work);
    };
    const { position, events } = await this.commands.execute(book, { run }, senderOf(request));
    const kinds = [wanted].flat();
    const change = answerOf(events, (name) => kinds.some((own) => own.name === name));
    const kind = kinds.find(({ name }) => name === change?.kind);
    if (change && kind) return Object.assign(presented(kind, change.record as Kept), { position });
    throw new Error(
      `The command that ended at ${position} saved no ${kinds.map(({ name }) => name).join(' or ')}`,
    );
  }
}
