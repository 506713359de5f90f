import { Module, type DynamicModule } from '@nestjs/common';
import { bankControllers } from './bank/controllers';
import { PartiesModule } from './parties/parties-module';
import { InvoicingModule } from './invoicing/invoicing-module';
import { PaymentsModule } from './payments/payments-module';
import { OrdersModule } from './orders/orders-module';
import { StockModule } from './stock/stock-module';
import { TaxModule } from './tax/tax-module';
import { CommandService } from './command-service';
import { DemoController } from './demo/demo-controller';
import { BookCommandsController } from './http/book-commands-controller';
import { BlueprintsController } from './http/blueprints-controller';
import { CompanyCommandsController } from './http/company-commands-controller';
import { EntryCommandsController } from './http/entry-commands-controller';
import { ImportsController } from './http/imports-controller';
import { InboxController } from './http/inbox-controller';

@Module({
  imports: [PartiesModule, InvoicingModule, PaymentsModule, OrdersModule, StockModule, TaxModule],
  controllers: [
    BookCommandsController,
    EntryCommandsController,
    CompanyCommandsController,
    BlueprintsController,
    ImportsController,
    InboxController,
    DemoController,
    ...bankControllers,
  ],
})
export class CommandModule {
  static serving(service: CommandService): DynamicModule {
    return {
      module: CommandModule,
      providers: [{ provide: CommandService, useValue: service }],
      exports: [CommandService],
      global: true,
    };
  }
}
