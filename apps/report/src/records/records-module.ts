import { Module } from '@nestjs/common';
import { RecordReads } from './record-reads';

@Module({ providers: [RecordReads], exports: [RecordReads] })
export class RecordsModule {}
