import { Module } from '@nestjs/common';
import { TieOutController } from './tie-out-controller';

@Module({ controllers: [TieOutController] })
export class TieOutModule {}
