import { Module } from '@nestjs/common';
import { PlainTextController } from './plain-text-controller';
import { ReportsController } from './reports-controller';

@Module({ controllers: [PlainTextController, ReportsController] })
export class ReportsModule {}
