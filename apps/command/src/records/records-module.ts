import { Module } from '@nestjs/common';
import { RecordCommands } from './record-commands';

@Module({ providers: [RecordCommands], exports: [RecordCommands] })
export class RecordsModule {}
