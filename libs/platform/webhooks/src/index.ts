/**
 * A webhook subscribes a URL to a book's events. The command and report services answer the routes that manage
 * subscriptions, and the relay delivers to them, so what all three need is here: the table of subscriptions, and
 * the operator's list of places that a webhook may point to.
 */
export * from './destinations';
export * from './webhook-store';
export { WEBHOOK_PARTS, type WebhookParts } from './webhooks-controller';
export * from './webhooks-module';
