import { Module } from '@nestjs/common';
import { RecordsModule } from '../records/records-module';
import { ImportJobs } from './import-jobs';
import { ImportJobsController } from './import-jobs-controller';
import { StatementLinesController } from './statement-lines-controller';

@Module({
  imports: [RecordsModule],
  controllers: [ImportJobsController, StatementLinesController],
  providers: [ImportJobs],
})
export class BankingModule {}
