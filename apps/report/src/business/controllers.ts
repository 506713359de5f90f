import type { Type } from '@nestjs/common';
import { BusinessReportsController } from './business-reports-controller';
import { recordsControllers } from './records-controller';
import { StockController } from './stock-controller';

export const businessControllers: Type[] = [
  ...recordsControllers,
  BusinessReportsController,
  StockController,
];
