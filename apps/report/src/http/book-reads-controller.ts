import { hasRoleOn } from '@counterfoil/access';
import type {
  AccountsAnswer,
  BookAnswer,
  BooksAnswer,
  BudgetsAnswer,
  EntryAnswer,
} from '@counterfoil/client';
import { accountType, sortAccounts } from '@counterfoil/ledger';
import { exportJournal } from '@counterfoil/reports';
import {
  ApiController,
  BookController,
  BookName,
  callerOf,
  NoParameters,
  Problem,
  sendStream,
  validated,
  ValidQuery,
} from '@counterfoil/service-kit';
import { compareText } from '@counterfoil/text';
import { Get, Inject, Param, Query, Req, Res } from '@nestjs/common';
import { ApiParam } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { ReportService } from '../report-service';
import { answerSchemas, ReadRoute } from './answer-schemas';
import { EventParameters, momentOf, MomentParameters } from './parameters';

@ApiController('v1/books', 'Books')
export class BookListController {
  constructor(@Inject(ReportService) private readonly reports: ReportService) {}

  @Get()
  @ReadRoute('List the books that the caller has a role on', answerSchemas.books)
  async listBooks(@Query() parameters: unknown, @Req() request: FastifyRequest): Promise<BooksAnswer> {
    validated(NoParameters, parameters);
    const books = [...(await this.reports.books())]
      .filter(([book]) => hasRoleOn(callerOf(request), book))
      .map(([book, position]) => ({ book, position }));
    return { books: books.sort((a, b) => compareText(a.book, b.book)) };
  }
}

@BookController('Books')
export class BookReadsController {
  constructor(@Inject(ReportService) private readonly reports: ReportService) {}

  @Get()
  @ReadRoute("A book's settings", answerSchemas.book)
  async getBook(
    @BookName() book: string,
    @ValidQuery(MomentParameters) moment: MomentParameters,
  ): Promise<BookAnswer> {
    const { position, catalog } = await this.reports.source(book, momentOf(moment));
    return { book, position, ...catalog.settings };
  }

  @Get('accounts')
  @ReadRoute('The accounts that were declared or posted to', answerSchemas.accounts)
  async listAccounts(
    @BookName() book: string,
    @ValidQuery(MomentParameters) moment: MomentParameters,
  ): Promise<AccountsAnswer> {
    const { position, catalog } = await this.reports.source(book, momentOf(moment));
    const known = catalog.all('account');
    const accounts = sortAccounts(known.keys()).map((account) => ({
      account,
      ...known.get(account),
      type: accountType(account, (name) => known.get(name), { guessesSubtypes: false }),
    }));
    return { position, accounts };
  }

  @Get('budgets')
  @ReadRoute('The budgets in force', answerSchemas.budgets)
  async listBudgets(
    @BookName() book: string,
    @ValidQuery(MomentParameters) moment: MomentParameters,
  ): Promise<BudgetsAnswer> {
    const { position, catalog } = await this.reports.source(book, momentOf(moment));
    return {
      position,
      budgets: [...catalog.all('budget')].map(([id, { period, description, postings }]) => ({
        id,
        period,
        description,
        postings,
      })),
    };
  }

  @Get('entries/:id')
  @ApiParam({ name: 'id', type: String })
  @ReadRoute('One entry, with its status as it now stands', answerSchemas.entry)
  async getEntry(
    @BookName() book: string,
    @Param('id') id: string,
    @ValidQuery(MomentParameters) moment: MomentParameters,
  ): Promise<EntryAnswer> {
    const source = await this.reports.source(book, momentOf(moment));
    const found = await source.entry(id);
    if (found === undefined)
      throw new Problem(404, 'entry_not_found', `the book has no entry ${id} at position ${source.position}`);
    return { position: source.position, id, ...found.entry, reversedBy: found.reversedBy };
  }

  @Get('journal')
  @ReadRoute('The book as a journal that Ledger and hledger read', 'text/plain')
  async exportJournal(
    @BookName() book: string,
    @ValidQuery(MomentParameters) moment: MomentParameters,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const source = await this.reports.source(book, momentOf(moment));
    await sendStream(
      reply.header('counterfoil-position', source.position),
      'text/plain; charset=utf-8',
      exportJournal(source),
    );
  }

  @Get('events')
  @ReadRoute('The log as JSON Lines', 'application/x-ndjson')
  async replayEvents(
    @BookName() book: string,
    @ValidQuery(EventParameters) { after, limit }: EventParameters,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    await sendStream(
      reply,
      'application/x-ndjson',
      this.reports.replay(book, Number(after ?? 0), Number(limit ?? Infinity)),
    );
  }
}
