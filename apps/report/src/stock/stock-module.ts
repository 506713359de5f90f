import { Module } from '@nestjs/common';
import { RecordsModule } from '../records/records-module';
import { StockController } from './stock-controller';

@Module({ imports: [RecordsModule], controllers: [StockController] })
export class StockModule {}
