import { Module } from '@nestjs/common';
import { RecordsModule } from '../records/records-module';
import { BillsController } from './bills-controller';
import { CreditNotesController } from './credit-notes-controller';
import { InvoicesController } from './invoices-controller';
import { PricingController } from './pricing-controller';

@Module({
  imports: [RecordsModule],
  controllers: [InvoicesController, BillsController, CreditNotesController, PricingController],
})
export class InvoicingModule {}
