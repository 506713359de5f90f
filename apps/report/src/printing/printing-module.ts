import { Module } from '@nestjs/common';
import { PdfPrinter } from './pdf-printer';
import { TableFiles } from './table-files';

@Module({ providers: [PdfPrinter, TableFiles], exports: [PdfPrinter, TableFiles] })
export class PrintingModule {}
