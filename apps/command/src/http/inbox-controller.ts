import { httpEnvelope, readAttributes, toCloudEvent, type Outcome } from '@counterfoil/messaging';
import {
  actorOf,
  BookController,
  BookName,
  invalidField,
  parseJson,
  refusalIn,
} from '@counterfoil/service-kit';
import { countSchema, objectSchema, textSchema } from '@counterfoil/service-kit';
import { Inject, Post, Req } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiCreatedResponse, ApiOperation } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { CommandService } from '../command-service';
import { commandOf, inboxProblem } from '../inbox/message-types';
import { accepted, labelsOf, refusedMessage } from '../inbox/outcomes';

const eventSchema = objectSchema({
  specversion: { type: 'string', enum: ['1.0'] },
  source: { type: 'string', example: 'erp' },
  id: { type: 'string', example: 'rate-2026-03-01' },
  type: { type: 'string', example: 'counterfoil.price' },
  data: {
    type: 'object',
    description: 'As /asyncapi.json gives it for the type',
    example: { date: '2026-03-01', commodity: 'EUR', price: { quantity: '1.08', commodity: 'USD' } },
  },
});
const outcomeSchema = objectSchema(
  {
    ...{ outcome: textSchema, book: textSchema, source: textSchema, id: textSchema },
    ...{ position: countSchema, eventId: textSchema },
  },
  { document: objectSchema({ kind: textSchema, id: textSchema }, { number: textSchema, state: textSchema }) },
);

@BookController('Inbox')
export class InboxController {
  constructor(@Inject(CommandService) private readonly commands: CommandService) {}

  @Post('inbox')
  @ApiOperation({
    summary: 'Send a CloudEvent, as on the inbox topic',
    description:
      'In structured mode, or binary with `ce-` headers. `source` with `id` is the idempotency key.',
  })
  @ApiConsumes('application/cloudevents+json')
  @ApiBody({ schema: eventSchema })
  @ApiCreatedResponse({ description: 'Recorded, now or earlier', schema: outcomeSchema })
  async postToInbox(@BookName() book: string, @Req() request: FastifyRequest): Promise<Outcome> {
    const { headers, body } = request;
    if (headers['idempotency-key'] !== undefined)
      throw invalidField(
        'Idempotency-Key',
        'the inbox takes none: the source and id of the event are its key',
      );
    const sent = Buffer.isBuffer(body) ? body : Buffer.alloc(0);
    let labels = {};
    try {
      const attributes = readAttributes(httpEnvelope(headers, sent), parseJson);
      labels = labelsOf(attributes);
      const event = toCloudEvent(attributes);
      const { command, sender } = commandOf(event, actorOf(request));
      const outcome = accepted(
        { book, source: event.source, id: event.id },
        await this.commands.execute(book, command, sender),
      );
      await this.commands.noteRefusals(book, { accepted: [labels], refused: [] });
      return outcome;
    } catch (error) {
      const problem = inboxProblem(refusalIn(error));
      await this.commands.noteRefusals(book, {
        accepted: [],
        refused: [refusedMessage(labels, problem.toJSON(), sent, this.commands.now())],
      });
      throw problem;
    }
  }
}
