import { Module } from '@nestjs/common';
import { PrintingModule } from '../printing/printing-module';
import { GeneralLedgerController } from './general-ledger-controller';

@Module({ imports: [PrintingModule], controllers: [GeneralLedgerController] })
export class GeneralLedgerModule {}
