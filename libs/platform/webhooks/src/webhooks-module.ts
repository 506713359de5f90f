import { Module, type DynamicModule } from '@nestjs/common';
import { WEBHOOK_PARTS, WebhooksController, type WebhookParts } from './webhooks-controller';

@Module({ controllers: [WebhooksController] })
export class WebhooksModule {
  static serving(parts: WebhookParts): DynamicModule {
    return { module: WebhooksModule, providers: [{ provide: WEBHOOK_PARTS, useValue: parts }] };
  }
}
