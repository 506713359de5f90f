import { Module, type DynamicModule } from '@nestjs/common';
import { CommandService } from './command-service';
import { BookCommandsController } from './http/book-commands-controller';
import { EntryCommandsController } from './http/entry-commands-controller';
import { ImportsController } from './http/imports-controller';

@Module({ controllers: [BookCommandsController, EntryCommandsController, ImportsController] })
export class CommandModule {
  static serving(service: CommandService): DynamicModule {
    return { module: CommandModule, providers: [{ provide: CommandService, useValue: service }] };
  }
}
