import { Module, type DynamicModule } from '@nestjs/common';
import { AuditController } from './audit/audit-controller';
import { bankControllers } from './bank/controllers';
import { businessControllers } from './business/controllers';
import { BookListController, BookReadsController } from './http/book-reads-controller';
import { CompanyController } from './http/company-controller';
import { ReportsController } from './http/reports-controller';
import { StreamController } from './http/stream-controller';
import { ReportService } from './report-service';

@Module({
  controllers: [
    AuditController,
    BookListController,
    BookReadsController,
    CompanyController,
    ReportsController,
    StreamController,
    ...businessControllers,
    ...bankControllers,
  ],
})
export class ReportModule {
  /** With `null` it only describes its routes. */
  static serving(service: ReportService | null): DynamicModule {
    return { module: ReportModule, providers: [{ provide: ReportService, useValue: service }] };
  }
}
