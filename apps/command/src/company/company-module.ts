import { Module } from '@nestjs/common';
import { BlueprintsController } from './blueprints-controller';
import { CompanyController } from './company-controller';

@Module({ controllers: [BlueprintsController, CompanyController] })
export class CompanyModule {}
