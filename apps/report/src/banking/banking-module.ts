import { Module } from '@nestjs/common';
import { RecordsModule } from '../records/records-module';
import { BankingController } from './banking-controller';

@Module({ imports: [RecordsModule], controllers: [BankingController] })
export class BankingModule {}
