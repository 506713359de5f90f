import { Module } from '@nestjs/common';
import { RecordsModule } from '../records/records-module';
import { OpenItemsController } from './open-items-controller';

@Module({ imports: [RecordsModule], controllers: [OpenItemsController] })
export class OpenItemsModule {}
