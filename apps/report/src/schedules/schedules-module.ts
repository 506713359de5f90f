import { Module } from '@nestjs/common';
import { RecordsModule } from '../records/records-module';
import { SchedulesController } from './schedules-controller';

@Module({ imports: [RecordsModule], controllers: [SchedulesController] })
export class SchedulesModule {}
