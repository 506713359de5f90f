import { Module } from '@nestjs/common';
import { RecordsModule } from '../records/records-module';
import { OrdersController } from './orders-controller';

@Module({ imports: [RecordsModule], controllers: [OrdersController] })
export class OrdersModule {}
