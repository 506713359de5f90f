import { Access } from '@counterfoil/access';
import type { EventStore } from '@counterfoil/event-store';
import { Module, type DynamicModule } from '@nestjs/common';
import { SessionsController } from './sessions-controller';
import { EVENT_STORE } from './book-head';
import { Tokens } from './tokens';
import { BookTokensController, ServerTokensController } from './tokens-controller';

@Module({
  controllers: [SessionsController, BookTokensController, ServerTokensController],
  providers: [Tokens],
})
export class AccessModule {
  static serving(access: Access, eventStore: EventStore): DynamicModule {
    const providers = [
      { provide: Access, useValue: access },
      { provide: EVENT_STORE, useValue: eventStore },
    ];
    return { module: AccessModule, providers };
  }
}
