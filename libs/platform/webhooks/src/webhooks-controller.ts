import { randomBytes } from 'node:crypto';
import { recordKinds } from '@counterfoil/business';
import type { NewWebhookAnswer, WebhookAnswer } from '@counterfoil/client';
import { firstPreviousHash, readEvents, type EventStore } from '@counterfoil/event-store';
import { eventVersions } from '@counterfoil/ledger';
import {
  actorOf,
  BookController,
  BookName,
  countSchema,
  headOf,
  invalidField,
  listSchema,
  objectSchema,
  Problem,
  SideRoute,
  TextField,
  TextListField,
  textSchema,
  timeSchema,
  ValidBody,
  WholeField,
} from '@counterfoil/service-kit';
import { Delete, Get, Inject, Param, Post, Req } from '@nestjs/common';
import { ApiParam } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { findUrlFault, type Destinations } from './destinations';
import type { Standing, Webhook, WebhookStore } from './webhook-store';

export interface WebhookParts {
  eventStore: EventStore;
  store: WebhookStore;
  destinations: Destinations;
}

export const WEBHOOK_PARTS = Symbol('webhook parts');

const webhooksMax = 20;
const filtersMax = 100;

const amongst =
  (known: readonly string[]) =>
  (text: string): string | undefined =>
    known.includes(text) ? undefined : `may hold only ${known.join(', ')}`;

class StartBody {
  @WholeField(0, Number.MAX_SAFE_INTEGER, {
    optional: true,
    description: 'Send the events after this position',
  })
  after?: number;
}

class WebhookBody extends StartBody {
  @TextField(undefined, {
    example: 'https://erp.example.com/hooks/books',
    description: 'At an origin that the operator allows',
  })
  url!: string;
  @TextListField(filtersMax, amongst(Object.keys(eventVersions)), {
    optional: true,
    example: ['EntryPosted'],
    description: 'Only these types of event',
  })
  types?: string[];
  @TextListField(filtersMax, amongst(recordKinds.map(({ name }) => name)), {
    optional: true,
    example: ['invoice'],
    description: 'Only business records of these kinds',
  })
  kinds?: string[];
}

const fields = {
  id: textSchema,
  url: textSchema,
  createdAt: timeSchema,
  createdBy: textSchema,
  position: countSchema,
  failures: countSchema,
};
const optionalFields = {
  types: listSchema(textSchema),
  kinds: listSchema(textSchema),
  lastError: textSchema,
  retryAt: timeSchema,
};
const answerSchema = objectSchema(fields, optionalFields);

@BookController('Webhooks')
export class WebhooksController {
  constructor(@Inject(WEBHOOK_PARTS) private readonly parts: WebhookParts) {}

  @Post('webhooks')
  @SideRoute(
    201,
    'Subscribe a URL to the events from now on; its secret is shown only now',
    objectSchema({ ...fields, secret: textSchema }, optionalFields),
  )
  async createWebhook(
    @BookName() book: string,
    @ValidBody(WebhookBody) { url, types, kinds, after }: WebhookBody,
    @Req() request: FastifyRequest,
  ): Promise<NewWebhookAnswer> {
    const { store, destinations } = this.parts;
    const standing = await this.standingAt(book, after);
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
      types,
      kinds,
      createdAt: new Date().toISOString(),
      createdBy: actorOf(request),
    };
    const webhook = { id: randomBytes(8).toString('hex'), book, subscription, standing, revision: 0 };
    await store.add(webhook);
    return { ...answerOf(webhook), secret };
  }

  @Get('webhooks')
  @SideRoute(
    200,
    'The webhooks, and how far each has come',
    objectSchema({ webhooks: listSchema(answerSchema) }),
  )
  async listWebhooks(@BookName() book: string): Promise<{ webhooks: WebhookAnswer[] }> {
    await headOf(this.parts.eventStore, book);
    const webhooks = (await this.parts.store.ofBook(book)).map(answerOf);
    return { webhooks: webhooks.sort((a, b) => Date.parse(a.createdAt) - Date.parse(b.createdAt)) };
  }

  @Post('webhooks/:id/retry')
  @ApiParam({ name: 'id', type: String })
  @SideRoute(200, 'Try again now, from where it stands or from another position', answerSchema)
  async retryWebhook(
    @BookName() book: string,
    @Param('id') id: string,
    @ValidBody(StartBody) { after }: StartBody,
  ): Promise<WebhookAnswer> {
    const webhook = await this.find(book, id);
    const { position, hash } = webhook.standing;
    const standing =
      after === undefined ? { position, hash, failures: 0 } : await this.standingAt(book, after);
    await this.parts.store.reset(id, standing);
    return answerOf({ ...webhook, standing });
  }

  @Delete('webhooks/:id')
  @ApiParam({ name: 'id', type: String })
  @SideRoute(200, 'Remove a webhook', answerSchema)
  async removeWebhook(@BookName() book: string, @Param('id') id: string): Promise<WebhookAnswer> {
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

  private async standingAt(book: string, wanted: number | undefined): Promise<Standing> {
    const { eventStore } = this.parts;
    const head = await headOf(eventStore, book);
    const position = wanted ?? head;
    if (position > head) throw invalidField('after', `the book has only reached position ${head}`);
    const [event] = position === 0 ? [] : await readEvents(eventStore, book, position - 1, 1);
    return { position, hash: event?.hash ?? firstPreviousHash, failures: 0 };
  }
}

function answerOf({ id, subscription, standing }: Webhook): WebhookAnswer {
  const { url, types, kinds, createdAt, createdBy } = subscription;
  const { position, failures, lastError, retryAt } = standing;
  return { id, url, types, kinds, createdAt, createdBy, position, failures, lastError, retryAt };
}
