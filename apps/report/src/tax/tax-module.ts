import { Module } from '@nestjs/common';
import { RecordsModule } from '../records/records-module';
import { TaxController } from './tax-controller';

@Module({ imports: [RecordsModule], controllers: [TaxController] })
export class TaxModule {}
