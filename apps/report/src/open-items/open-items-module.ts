import { Module } from '@nestjs/common';
import { OpenItemsController } from './open-items-controller';

@Module({ controllers: [OpenItemsController] })
export class OpenItemsModule {}
