import { Module } from '@nestjs/common';
import { RecordsModule } from '../records/records-module';
import { HoldsController } from './holds-controller';

@Module({ imports: [RecordsModule], controllers: [HoldsController] })
export class HoldsModule {}
