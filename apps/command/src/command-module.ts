import { Module, type DynamicModule } from '@nestjs/common';
import { bankControllers } from './bank/controllers';
import { businessControllers } from './business/controllers';
import { CommandService } from './command-service';
import { DemoController } from './demo/demo-controller';
import { BookCommandsController } from './http/book-commands-controller';
import { BlueprintsController } from './http/blueprints-controller';
import { CompanyCommandsController } from './http/company-commands-controller';
import { EntryCommandsController } from './http/entry-commands-controller';
import { ImportsController } from './http/imports-controller';
import { InboxController } from './http/inbox-controller';

@Module({
  controllers: [
    BookCommandsController,
    EntryCommandsController,
    CompanyCommandsController,
    BlueprintsController,
    ImportsController,
    InboxController,
    DemoController,
    ...businessControllers,
    ...bankControllers,
  ],
})
export class CommandModule {
  /** With `null` it only describes its routes. */
  static serving(service: CommandService | null): DynamicModule {
    return { module: CommandModule, providers: [{ provide: CommandService, useValue: service }] };
  }
}
