import { Module } from '@nestjs/common';
import { RecordsModule } from '../records/records-module';
import { BillsController } from './bills-controller';
import { CreditNotesController } from './credit-notes-controller';
import { InvoicesController } from './invoices-controller';

@Module({
  imports: [RecordsModule],
  controllers: [InvoicesController, BillsController, CreditNotesController],
})
export class InvoicingModule {}
