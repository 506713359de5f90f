import { randomBytes } from 'node:crypto';
import { documentEventTypes } from '@counterfoil/business';
import {
  webhookRoutes as routes,
  type NewWebhookAnswer,
  type WebhookAnswer,
  type WebhookBody,
  type WebhookList,
  type WebhookTopic,
} from '@counterfoil/contract';
import { firstPreviousHash, readEvents, type EventStore } from '@counterfoil/event-store';
import {
  actorOf,
  headOf,
  invalidField,
  Problem,
  Route,
  Valid,
  type Input,
  type Serves,
} from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { findUrlFault, type Destinations } from './destinations';
import type { DeliveryState, Webhook, WebhookStore } from './webhook-store';

export interface WebhookParts {
  eventStore: EventStore;
  store: WebhookStore;
  destinations: Destinations;
}

export const WEBHOOK_PARTS = Symbol('webhook parts');

const webhooksMax = 20;

@Controller()
export class WebhooksController implements Serves<typeof routes> {
  constructor(@Inject(WEBHOOK_PARTS) private readonly parts: WebhookParts) {}

  @Route(routes.createWebhook)
  async createWebhook(
    @Valid() { book, body, request }: Input<typeof routes.createWebhook>,
  ): Promise<NewWebhookAnswer> {
    const { url, types, kinds, after } = body;
    const topic = topicOf(body);
    const { store, destinations } = this.parts;
    const delivery = await this.deliveryStateAt(book, after);
    const fault = findUrlFault(url, destinations);
    if (fault !== undefined) throw invalidField('url', fault);
    if ((await store.ofBook(book)).length >= webhooksMax)
      throw new Problem(
        409,
        'too_many_webhooks',
        `a book may have ${webhooksMax} webhooks; remove one first`,
      );
    const secret = `whsec_${randomBytes(32).toString('base64')}`;
    const subscription = {
      url,
      secret,
      topic,
      types,
      kinds,
      createdAt: new Date().toISOString(),
      createdBy: actorOf(request),
    };
    const webhook = { id: randomBytes(8).toString('hex'), book, subscription, delivery, revision: 0 };
    await store.add(webhook);
    return { ...answerOf(webhook), secret };
  }

  @Route(routes.listWebhooks)
  async listWebhooks(@Valid() { book }: Input<typeof routes.listWebhooks>): Promise<WebhookList> {
    await headOf(this.parts.eventStore, book);
    const webhooks = (await this.parts.store.ofBook(book)).map(answerOf);
    return { webhooks: webhooks.sort((a, b) => Date.parse(a.createdAt) - Date.parse(b.createdAt)) };
  }

  @Route(routes.retryWebhook)
  async retryWebhook(
    @Valid() { book, id, body: { after } }: Input<typeof routes.retryWebhook>,
  ): Promise<WebhookAnswer> {
    const webhook = await this.find(book, id);
    const { position, hash } = webhook.delivery;
    const delivery =
      after === undefined ? { position, hash, failures: 0 } : await this.deliveryStateAt(book, after);
    await this.parts.store.reset(id, delivery);
    return answerOf({ ...webhook, delivery });
  }

  @Route(routes.removeWebhook)
  async removeWebhook(@Valid() { book, id }: Input<typeof routes.removeWebhook>): Promise<WebhookAnswer> {
    const webhook = await this.find(book, id);
    await this.parts.store.remove(id);
    return answerOf(webhook);
  }

  private async find(book: string, id: string): Promise<Webhook> {
    const found = (await this.parts.store.ofBook(book)).find((webhook) => webhook.id === id);
    if (found === undefined)
      throw new Problem(404, 'webhook_not_found', 'the book has no webhook with this id');
    return found;
  }

  private async deliveryStateAt(book: string, wanted: number | undefined): Promise<DeliveryState> {
    const { eventStore } = this.parts;
    const head = await headOf(eventStore, book);
    const position = wanted ?? head;
    if (position > head) throw invalidField('after', `the book has only reached position ${head}`);
    const [event] = position === 0 ? [] : await readEvents(eventStore, book, position - 1, 1);
    return { position, hash: event?.hash ?? firstPreviousHash, failures: 0 };
  }
}

/** Refuses a filter that nothing on the topic could pass. */
function topicOf({ topic: given, types = [], kinds = [] }: WebhookBody): WebhookTopic | undefined {
  const isOfDocuments = (name: string): boolean => documentEventTypes.some(({ type }) => type === name);
  const topic = given ?? (types.some(isOfDocuments) ? 'documents' : undefined);
  const otherType = types.find((type) => isOfDocuments(type) !== (topic === 'documents'));
  if (otherType !== undefined) throw invalidField('types', `${otherType} is not on the topic ${topic}`);
  const otherKind = kinds.find((name) => !documentEventTypes.some(({ kind }) => kind === name));
  if (topic === 'documents' && otherKind !== undefined)
    throw invalidField('kinds', `the topic documents has no events of the kind ${otherKind}`);
  return topic;
}

function answerOf({ id, subscription, delivery }: Webhook): WebhookAnswer {
  const { url, topic, types, kinds, createdAt, createdBy } = subscription;
  const { position, failures, lastError, retryAt } = delivery;
  return { id, url, topic, types, kinds, createdAt, createdBy, position, failures, lastError, retryAt };
}
