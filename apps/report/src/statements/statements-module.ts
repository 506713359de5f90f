import { Module } from '@nestjs/common';
import { PrintingModule } from '../printing/printing-module';
import { StatementsController } from './statements-controller';

@Module({ imports: [PrintingModule], controllers: [StatementsController] })
export class StatementsModule {}
