import { Module } from '@nestjs/common';
import { RecordsModule } from '../records/records-module';
import { DocumentPrinter } from './document-printer';
import { InvoicingController } from './invoicing-controller';

@Module({ imports: [RecordsModule], controllers: [InvoicingController], providers: [DocumentPrinter] })
export class InvoicingModule {}
