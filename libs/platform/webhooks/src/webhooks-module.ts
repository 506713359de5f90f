import { Module } from '@nestjs/common';
import { WebhooksController } from './webhooks-controller';

/** The app provides `WEBHOOK_PARTS`. */
@Module({ controllers: [WebhooksController] })
export class WebhooksModule {}
