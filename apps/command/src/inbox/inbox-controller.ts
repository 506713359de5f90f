import { AttachmentStore } from '@counterfoil/attachment-store';
import { inboxCommands as routes, type Accepted } from '@counterfoil/contract';
import { httpEnvelope, readAttributes, toCloudEvent } from '@counterfoil/messaging';
import {
  actorOf,
  invalidField,
  parseJson,
  refusalIn,
  Route,
  traceparentOf,
  Valid,
  type Input,
  type Serves,
} from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { keeperFor } from '../attachments/originals';
import { CommandService } from '../command-service';
import { commandOf, inboxProblem } from './message-types';
import { accepted, labelsOf, refusedMessage } from './outcomes';

@Controller()
export class InboxController implements Serves<typeof routes> {
  constructor(
    @Inject(CommandService) private readonly commands: CommandService,
    @Inject(AttachmentStore) private readonly files: AttachmentStore,
  ) {}

  @Route(routes.publishMessage)
  async publishMessage(@Valid() { book, request }: Input<typeof routes.publishMessage>): Promise<Accepted> {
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
      const { command, sender } = await commandOf(event, actorOf(request), keeperFor(this.files, book));
      sender.traceparent = traceparentOf(request);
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
