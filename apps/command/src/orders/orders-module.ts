import { Module } from '@nestjs/common';
import { RecordsModule } from '../records/records-module';
import { EstimatesController } from './estimates-controller';
import { OrdersController } from './orders-controller';

@Module({ imports: [RecordsModule], controllers: [OrdersController, EstimatesController] })
export class OrdersModule {}
