import { Module, type DynamicModule } from '@nestjs/common';
import { AuditController } from './audit/audit-controller';
import { bankControllers } from './bank/controllers';
import { PartiesModule } from './parties/parties-module';
import { InvoicingModule } from './invoicing/invoicing-module';
import { PaymentsModule } from './payments/payments-module';
import { OrdersModule } from './orders/orders-module';
import { OpenItemsModule } from './open-items/open-items-module';
import { TaxModule } from './tax/tax-module';
import { StockModule } from './stock/stock-module';
import { BookListController, BookReadsController } from './http/book-reads-controller';
import { CompanyController } from './http/company-controller';
import { ReportsController } from './http/reports-controller';
import { StreamController } from './http/stream-controller';
import { ReportService } from './report-service';

@Module({
  imports: [
    PartiesModule,
    InvoicingModule,
    PaymentsModule,
    OrdersModule,
    OpenItemsModule,
    TaxModule,
    StockModule,
  ],
  controllers: [
    AuditController,
    BookListController,
    BookReadsController,
    CompanyController,
    ReportsController,
    StreamController,
    ...bankControllers,
  ],
})
export class ReportModule {
  static serving(service: ReportService): DynamicModule {
    return {
      module: ReportModule,
      providers: [{ provide: ReportService, useValue: service }],
      exports: [ReportService],
      global: true,
    };
  }
}
