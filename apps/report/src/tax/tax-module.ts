import { Module } from '@nestjs/common';
import { PrintingModule } from '../printing/printing-module';
import { RecordsModule } from '../records/records-module';
import { TaxController } from './tax-controller';

@Module({ imports: [PrintingModule, RecordsModule], controllers: [TaxController] })
export class TaxModule {}
