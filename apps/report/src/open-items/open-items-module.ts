import { Module } from '@nestjs/common';
import { PrintingModule } from '../printing/printing-module';
import { OpenItemsController } from './open-items-controller';

@Module({ imports: [PrintingModule], controllers: [OpenItemsController] })
export class OpenItemsModule {}
