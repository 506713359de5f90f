import type { AttachmentStore } from '@counterfoil/attachment-store';
import type { InboxOutcome } from '@counterfoil/contract';
import { kafkaEnvelope, outcomeMessage, readAttributes, toCloudEvent } from '@counterfoil/messaging';
import type { Broker, ReceivedMessage, RefusalMemory, RefusalNews } from '@counterfoil/messaging';
import { invalidField, parseJson, Problem, refusalIn, validBookName } from '@counterfoil/service-kit';
import { keeperFor } from '../attachments/originals';
import { traceAppend } from '../append-traces';
import type { CommandService, SentCommand } from '../command-service';
import { traceDeliveries } from './inbox-traces';
import { commandOf, inboxProblem } from './message-types';
import { accepted, labelsOf, refusedMessage } from './outcomes';

/** The command of a message that could be read in full. */
interface SoundMessage extends SentCommand {
  names: { source: string; id: string };
}

/** A message on its way to an outcome. */
interface Delivery {
  message: ReceivedMessage;
  names: Pick<InboxOutcome, 'book' | 'source' | 'id'>;
  type?: string;
  traceparent?: unknown;
  sent?: SoundMessage;
  outcome?: InboxOutcome;
}

type MayWrite = (source: string, book: string) => boolean;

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
    private readonly mayWrite: MayWrite = () => true,
    private readonly files?: AttachmentStore,
  ) {}

  async handle(messages: ReceivedMessage[]): Promise<void> {
    const startedAt = performance.now();
    const deliveries: Delivery[] = [];
    // One at a time, so that only one PDF is unpacked at once.
    for (const message of messages) deliveries.push(await read(message, this.mayWrite, this.files));
    await traceDeliveries(deliveries, startedAt, () => this.answer(deliveries));
  }

  private async answer(deliveries: Delivery[]): Promise<void> {
    const earlier = await this.refusals.recall(deliveries.map(({ message }) => message));
    const byBook = new Map<string, (Delivery & { sent: SoundMessage })[]>();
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
    await this.noteRefusals(deliveries);
    await this.broker.publish(
      'outcomes',
      answers.map(({ message, outcome }) => outcomeMessage(message, outcome)),
    );
    for (const { outcome } of answers) this.answered[outcome.outcome]++;
  }

  private async noteRefusals(deliveries: Delivery[]): Promise<void> {
    const byBook = new Map<string, RefusalNews>();
    for (const {
      names: { book, ...labels },
      type,
      outcome,
      message,
    } of deliveries) {
      if (book === undefined) continue;
      const news = byBook.get(book) ?? { refused: [], accepted: [] };
      byBook.set(book, news);
      if (outcome?.outcome === 'refused')
        news.refused.push(
          refusedMessage({ ...labels, type }, outcome.problem, message.value, this.commands.now()),
        );
      else news.accepted.push(labels);
    }
    await Promise.all(Array.from(byBook, ([book, news]) => this.commands.noteRefusals(book, news)));
  }

  private async decide(book: string, deliveries: (Delivery & { sent: SoundMessage })[]): Promise<void> {
    const startedAt = performance.now();
    const results = await this.commands.executeInOrder(
      book,
      deliveries.map(({ sent }) => sent),
    );
    for (const [index, delivery] of deliveries.entries()) {
      const result = results[index];
      if (result instanceof Problem) delivery.outcome = refused(delivery, inboxProblem(result));
      else if (result !== undefined) {
        delivery.outcome = accepted({ book, ...delivery.sent.names }, result);
        traceAppend(delivery.sent.sender, result, startedAt);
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
async function read(
  message: ReceivedMessage,
  mayWrite: MayWrite,
  files?: AttachmentStore,
): Promise<Delivery> {
  const delivery: Delivery = { message, names: {} };
  const faults =
    message.unreadable === undefined ? [] : [new Problem(413, 'body_too_large', message.unreadable)];
  try {
    if (message.key === undefined)
      throw invalidField('key', "the message's key must be the name of the book");
    delivery.names.book = validBookName(message.key.toString(), 'key');
  } catch (error) {
    faults.push(refusalIn(error));
  }
  try {
    const attributes = readAttributes(kafkaEnvelope(message), parseJson);
    const { type, ...names } = labelsOf(attributes);
    const { book } = Object.assign(delivery.names, names);
    delivery.type = type;
    delivery.traceparent = attributes['traceparent'];
    const event = toCloudEvent(attributes);
    if (book !== undefined && !mayWrite(event.source, book))
      throw new Problem(
        403,
        'forbidden',
        'source: COUNTERFOIL_KAFKA_SOURCES does not let it write to this book',
        { field: 'source' },
      );
    const { source, id } = event;
    const keep = files && book !== undefined ? keeperFor(files, book) : undefined;
    delivery.sent = { ...(await commandOf(event, `kafka:${source}`, keep)), names: { source, id } };
  } catch (error) {
    faults.push(refusalIn(error));
  }
  const [fault] = faults;
  return fault === undefined ? delivery : { ...delivery, sent: undefined, outcome: refused(delivery, fault) };
}

function refused({ names }: Delivery, problem: Problem): InboxOutcome {
  return { outcome: 'refused', ...names, problem: problem.toJSON() };
}
