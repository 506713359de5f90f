import { Module } from '@nestjs/common';
import { PrintingModule } from '../printing/printing-module';
import { RecordsModule } from '../records/records-module';
import { DocumentPrinter } from './document-printer';
import { InvoicingController } from './invoicing-controller';

@Module({
  imports: [PrintingModule, RecordsModule],
  controllers: [InvoicingController],
  providers: [DocumentPrinter],
})
export class InvoicingModule {}
