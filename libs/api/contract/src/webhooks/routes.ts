/** Webhooks are kept outside the log, so these routes take no idempotency key. */
import { bookRoutes, json } from '../declare/route';
import type { NewWebhookAnswer, WebhookAnswer, WebhookList } from './answers';
import { WebhookBody, WebhookStartBody } from './requests';

export const webhookRoutes = bookRoutes('Webhooks', {
  createWebhook: {
    endpoint: 'POST /webhooks',
    permission: 'administer',
    summary: 'Subscribe a URL to the events from now on; its secret is shown only now',
    status: 201,
    body: WebhookBody,
    idempotencyKey: 'refused',
    answer: json<NewWebhookAnswer>(),
  },
  listWebhooks: {
    endpoint: 'GET /webhooks',
    permission: 'administer',
    summary: 'The webhooks, and how far each has come',
    idempotencyKey: 'refused',
    answer: json<WebhookList>(),
  },
  retryWebhook: {
    endpoint: 'POST /webhooks/:id/retry',
    permission: 'administer',
    summary: 'Try again now, from where it stands or from another position',
    body: WebhookStartBody,
    idempotencyKey: 'refused',
    answer: json<WebhookAnswer>(),
  },
  removeWebhook: {
    endpoint: 'DELETE /webhooks/:id',
    permission: 'administer',
    summary: 'Remove a webhook',
    ignoresBody: true,
    idempotencyKey: 'refused',
    answer: json<WebhookAnswer>(),
  },
});
