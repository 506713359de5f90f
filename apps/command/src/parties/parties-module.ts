import { Module } from '@nestjs/common';
import { RecordsModule } from '../records/records-module';
import { PartiesController } from './parties-controller';

@Module({ imports: [RecordsModule], controllers: [PartiesController] })
export class PartiesModule {}
