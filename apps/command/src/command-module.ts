import { Module } from '@nestjs/common';
import { AttachmentsModule } from './attachments/attachments-module';
import { BankingModule } from './banking/banking-module';
import { BooksModule } from './books/books-module';
import { BudgetsModule } from './budgets/budgets-module';
import { CompanyModule } from './company/company-module';
import { EntriesModule } from './entries/entries-module';
import { HoldsModule } from './holds/holds-module';
import { ImportsModule } from './imports/imports-module';
import { InboxModule } from './inbox/inbox-module';
import { InvoicingModule } from './invoicing/invoicing-module';
import { OpenItemsModule } from './open-items/open-items-module';
import { OrdersModule } from './orders/orders-module';
import { PartiesModule } from './parties/parties-module';
import { PaymentsModule } from './payments/payments-module';
import { SchedulesModule } from './schedules/schedules-module';
import { StockModule } from './stock/stock-module';
import { TaxModule } from './tax/tax-module';

@Module({
  imports: [
    BooksModule,
    EntriesModule,
    AttachmentsModule,
    ImportsModule,
    BudgetsModule,
    CompanyModule,
    PartiesModule,
    InvoicingModule,
    PaymentsModule,
    OpenItemsModule,
    OrdersModule,
    StockModule,
    TaxModule,
    SchedulesModule,
    HoldsModule,
    BankingModule,
    InboxModule,
  ],
})
export class CommandModule {}
