import { Module } from '@nestjs/common';
import { RecordsModule } from '../records/records-module';
import { PaymentsController } from './payments-controller';

@Module({ imports: [RecordsModule], controllers: [PaymentsController] })
export class PaymentsModule {}
