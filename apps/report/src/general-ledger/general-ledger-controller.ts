import { generalLedgerQueries as routes, xlsxMedia, type GeneralLedgerRow } from '@counterfoil/contract';
import type { TableCell } from '@counterfoil/printing';
import { currencyOf, generalLedger, ledgerParts, type LedgerPart } from '@counterfoil/reports';
import { invalidField, Route, sendStream, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import type { AuditedBook } from '../audit/events-at';
import { referrer } from '../audit/references';
import { csvLines, csvType } from '../csv';
import { momentOf } from '../moment';
import { asDownload, TableFiles } from '../printing/table-files';
import { ReportService } from '../report-service';
import { accountOf, scopeOf } from '../scope';
import { packCursor, unpackCursor } from './ledger-cursor';
import { ledgerJson } from './ledger-json';
import { printedLedger, sheetColumns, sheetRows } from './ledger-tables';

@Controller()
export class GeneralLedgerController implements Serves<typeof routes> {
  constructor(
    @Inject(ReportService) private readonly reports: ReportService,
    @Inject(TableFiles) private readonly files: TableFiles,
  ) {}

  @Route(routes.getGeneralLedger)
  async getGeneralLedger(
    @Valid() { book, query, reply }: Input<typeof routes.getGeneralLedger>,
  ): Promise<void> {
    const { format = 'json', limit, paper } = query;
    if (format !== 'json' && (limit ?? query.cursor) !== undefined)
      throw invalidField(limit === undefined ? 'cursor' : 'limit', 'only JSON comes in pages');
    const listing = { book, ...query };
    const cursor = query.cursor === undefined ? undefined : unpackCursor(listing, query.cursor);
    const source = await this.reports.source(book, cursor ? { asOf: cursor.position } : momentOf(query));
    const { position, catalog } = source;
    const { from, to } = cursor ?? scopeOf(query, catalog, this.reports.now);
    const currency = query.currency ?? (await currencyOf(source));
    const ledger = await generalLedger(source, {
      from,
      to,
      currency,
      account: accountOf(query.account, catalog),
    });
    const parts = withReferences(
      { book, source, log: this.reports.log },
      ledgerParts(source, ledger, { place: cursor?.place, limit }),
    );
    void reply.header('counterfoil-position', position);
    if (format === 'json') {
      const heading = { position, from, to, currency, totals: ledger.totals, warnings: ledger.warnings };
      const pieces = ledgerJson(heading, parts, (place) =>
        packCursor(listing, { position, from, to, place }),
      );
      return sendStream(reply, 'application/json; charset=utf-8', pieces);
    }
    if (format === 'csv') return sendStream(reply, csvType, csvPieces(sheetRows(ledger, parts)));
    if (format === 'pdf') {
      const caption = `${from} to ${to}${currency && `, in ${currency}`}, credit balances below zero`;
      const tables = [printedLedger(ledger, parts)];
      return this.files.sendPdf(reply, { book, source, name: 'general-ledger', caption, paper, tables });
    }
    const { tableAsWorkbook } = await import('@counterfoil/printing/streamed-workbook');
    const table = { name: 'General ledger', columns: sheetColumns, pages: sheetRows(ledger, parts) };
    void asDownload(reply, `${book}-general-ledger.xlsx`);
    return sendStream(reply, xlsxMedia, tableAsWorkbook(table));
  }
}

async function* withReferences(
  audited: AuditedBook,
  parts: AsyncIterable<LedgerPart>,
): AsyncIterable<LedgerPart<GeneralLedgerRow>> {
  for await (const part of parts) {
    const referTo = await referrer(
      audited,
      part.lines.map(({ item }) => item),
    );
    const lines = part.lines.map(({ item, debit, credit, balance }) =>
      Object.assign(referTo(item, item.when), {
        debit,
        credit,
        balance,
        amount: item.posting.cost && item.posting.amount,
      }),
    );
    yield { ...part, lines };
  }
}

async function* csvPieces(pages: AsyncIterable<TableCell[][]>): AsyncIterable<string> {
  yield csvLines([sheetColumns.map(({ title }) => title)]);
  for await (const rows of pages) if (rows.length > 0) yield csvLines(rows);
}
