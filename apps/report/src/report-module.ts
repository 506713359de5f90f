import { Module } from '@nestjs/common';
import { AttachmentsModule } from './attachments/attachments-module';
import { AuditModule } from './audit/audit-module';
import { BankingModule } from './banking/banking-module';
import { BooksModule } from './books/books-module';
import { BudgetsModule } from './budgets/budgets-module';
import { CompanyModule } from './company/company-module';
import { EntriesModule } from './entries/entries-module';
import { GeneralLedgerModule } from './general-ledger/general-ledger-module';
import { HoldsModule } from './holds/holds-module';
import { InboxModule } from './inbox/inbox-module';
import { InvoicingModule } from './invoicing/invoicing-module';
import { LiveModule } from './live/live-module';
import { OpenItemsModule } from './open-items/open-items-module';
import { OrdersModule } from './orders/orders-module';
import { PartiesModule } from './parties/parties-module';
import { PaymentsModule } from './payments/payments-module';
import { ReportsModule } from './reports/reports-module';
import { SchedulesModule } from './schedules/schedules-module';
import { StatementsModule } from './statements/statements-module';
import { StockModule } from './stock/stock-module';
import { TaxModule } from './tax/tax-module';
import { TieOutModule } from './tie-out/tie-out-module';

@Module({
  imports: [
    BooksModule,
    EntriesModule,
    AttachmentsModule,
    ReportsModule,
    LiveModule,
    BudgetsModule,
    CompanyModule,
    StatementsModule,
    PartiesModule,
    InvoicingModule,
    PaymentsModule,
    OrdersModule,
    OpenItemsModule,
    TaxModule,
    SchedulesModule,
    HoldsModule,
    TieOutModule,
    BankingModule,
    InboxModule,
    AuditModule,
    GeneralLedgerModule,
    StockModule,
  ],
})
export class ReportModule {}
