import {
  isAttribute,
  kafkaEnvelope,
  outcomeMessage,
  readAttributes,
  toCloudEvent,
} from '@counterfoil/messaging';
import type { Broker, Outcome, ReceivedMessage, RefusalMemory } from '@counterfoil/messaging';
import { invalidField, parseJson, Problem, refusalIn, validBookName } from '@counterfoil/service-kit';
import type { CommandService, SentCommand } from '../command-service';
import { created } from '../http/write-route';
import { commandOf, inboxProblem } from './message-types';

/** A message on its way to an outcome. */
interface Delivery {
  message: ReceivedMessage;
  names: Pick<Outcome, 'book' | 'source' | 'id'>;
  sent?: SentCommand;
  outcome?: Outcome;
}

/**
 * Turns the inbox topic into commands and answers each on the outcomes topic. Whatever is wrong with a
 * message becomes its outcome. Whatever is wrong with us is thrown, so that the same messages come again.
 */
export class InboxConsumer {
  /** How many outcomes it has published. */
  readonly answered = { accepted: 0, refused: 0 };

  constructor(
    private readonly commands: CommandService,
    private readonly refusals: RefusalMemory,
    private readonly broker: Pick<Broker, 'publish'>,
  ) {}

  async handle(messages: ReceivedMessage[]): Promise<void> {
    const earlier = await this.refusals.recall(messages);
    const deliveries = messages.map(read);
    const byBook = new Map<string, (Delivery & { sent: SentCommand })[]>();
    for (const [index, delivery] of deliveries.entries()) {
      const { names, sent } = delivery;
      const problem = earlier[index];
      if (problem !== undefined) delivery.outcome = { outcome: 'refused', ...names, problem };
      else if (sent !== undefined && names.book !== undefined) {
        const waiting = byBook.get(names.book) ?? [];
        waiting.push(Object.assign(delivery, { sent }));
        byBook.set(names.book, waiting);
      }
    }
    // Every book settles before a failure is thrown, so that no retry overtakes this attempt.
    const runs = await Promise.allSettled([...byBook].map(([book, waiting]) => this.decide(book, waiting)));
    for (const run of runs) if (run.status === 'rejected') throw run.reason;

    const answers = deliveries.map(({ message, outcome }) => {
      if (outcome === undefined) throw new Error(`The message at offset ${message.offset} has no outcome`);
      return { message, outcome };
    });
    await this.broker.publish(
      'outcomes',
      answers.map(({ message, outcome }) => outcomeMessage(message, outcome)),
    );
    for (const { outcome } of answers) this.answered[outcome.outcome]++;
  }

  private async decide(book: string, deliveries: (Delivery & { sent: SentCommand })[]): Promise<void> {
    const results = await this.commands.executeInOrder(
      book,
      deliveries.map(({ sent }) => sent),
    );
    for (const [index, delivery] of deliveries.entries()) {
      const result = results[index];
      if (result instanceof Problem) delivery.outcome = refused(delivery, inboxProblem(result));
      else if (result !== undefined) {
        const { id: eventId, position } = created(result);
        delivery.outcome = { outcome: 'accepted', ...delivery.names, position, eventId };
      }
    }
    await this.refusals.remember(
      deliveries.flatMap(({ message, outcome }) =>
        outcome?.outcome === 'refused' ? { message, problem: outcome.problem } : [],
      ),
    );
  }
}

/** Keeps whichever names can be read, so that the sender of a bad message can find its outcome. */
function read(message: ReceivedMessage): Delivery {
  const delivery: Delivery = { message, names: {} };
  const faults =
    message.unreadable === undefined ? [] : [new Problem(413, 'body_too_large', message.unreadable)];
  const attempt = (step: () => void): void => {
    try {
      step();
    } catch (error) {
      faults.push(refusalIn(error));
    }
  };
  attempt(() => {
    if (message.key === undefined)
      throw invalidField('key', "the message's key must be the name of the book");
    delivery.names.book = validBookName(message.key.toString(), 'key');
  });
  attempt(() => {
    const attributes = readAttributes(kafkaEnvelope(message), parseJson);
    for (const name of ['source', 'id'] as const)
      if (isAttribute(attributes[name])) delivery.names[name] = attributes[name];
    const event = toCloudEvent(attributes);
    delivery.sent = commandOf(event, `kafka:${event.source}`);
  });
  const [fault] = faults;
  return fault === undefined
    ? delivery
    : { message, names: delivery.names, outcome: refused(delivery, fault) };
}

function refused({ names }: Delivery, problem: Problem): Outcome {
  return { outcome: 'refused', ...names, problem: problem.toJSON() };
}
