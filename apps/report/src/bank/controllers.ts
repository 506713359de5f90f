import { importJobs, importRules, statementLines, usualMatchDays } from '@counterfoil/banking';
import type { LineCandidates } from '@counterfoil/client';
import { todayIn } from '@counterfoil/ledger';
import { bankAccounts } from '@counterfoil/payments';
import {
  BookController,
  BookName,
  countSchema,
  dateSchema,
  listSchema,
  objectSchema,
  textSchema,
  ValidQuery,
} from '@counterfoil/service-kit';
import { Get, Inject, Param, type Type } from '@nestjs/common';
import { ApiParam } from '@nestjs/swagger';
import { recordNamed, RecordReads } from '../records/record-reads';
import { ReadRoute } from '../http/answer-schemas';
import { momentOf, MomentParameters } from '../http/parameters';
import { ReportService } from '../report-service';
import {
  BankListParameters,
  CandidateParameters,
  LineParameters,
  ReconciliationParameters,
} from './parameters';
import { candidatesFor, reconciliationOf } from './reports';

const IdParameter = (): MethodDecorator => ApiParam({ name: 'id', type: String });
const one = objectSchema({ id: textSchema, state: textSchema, position: countSchema });
const page = objectSchema(
  { position: countSchema, records: listSchema(objectSchema({ id: textSchema })) },
  { next: textSchema },
);
const movements = listSchema(objectSchema({ date: dateSchema, amount: textSchema, description: textSchema }));
const explained = objectSchema({ total: textSchema, count: countSchema, items: movements });

@BookController('Bank statements')
class BankReadsController {
  constructor(@Inject(ReportService) private readonly reports: ReportService) {}

  @Get('import-jobs')
  @ReadRoute('Import jobs, newest first', page)
  jobs(
    @BookName() book: string,
    @ValidQuery(BankListParameters) parameters: BankListParameters,
  ): Promise<object> {
    return new RecordReads(this.reports).list(book, importJobs, {
      ...{ ...parameters, party: parameters.bankAccount },
      limit: parameters.limit === undefined ? undefined : Number(parameters.limit),
    });
  }

  @Get('import-jobs/:id')
  @IdParameter()
  @ReadRoute('An import job, with the counts of its lines', one)
  async job(
    @BookName() book: string,
    @Param('id') id: string,
    @ValidQuery(MomentParameters) moment: MomentParameters,
  ): Promise<object> {
    const source = await this.reports.source(book, momentOf(moment));
    return { ...(await recordNamed(source, importJobs, id)), position: source.position };
  }

  @Get('statement-lines')
  @ReadRoute('Staged lines, oldest first', page)
  lines(@BookName() book: string, @ValidQuery(LineParameters) parameters: LineParameters): Promise<object> {
    const { bankAccount: party, job: of, state } = parameters;
    return new RecordReads(this.reports).list(book, statementLines, {
      ...{
        ...parameters,
        party,
        of,
        state: state?.toString(),
        order: 'ascending',
      },
      limit: parameters.limit === undefined ? undefined : Number(parameters.limit),
    });
  }

  @Get('statement-lines/:id')
  @IdParameter()
  @ReadRoute('A staged line', one)
  async line(
    @BookName() book: string,
    @Param('id') id: string,
    @ValidQuery(MomentParameters) moment: MomentParameters,
  ): Promise<object> {
    const source = await this.reports.source(book, momentOf(moment));
    return { ...(await recordNamed(source, statementLines, id)), position: source.position };
  }

  @Get('statement-lines/:id/candidates')
  @IdParameter()
  @ReadRoute(
    'The posted entries that a line could be matched to, and the open documents that it could pay',
    objectSchema({
      position: countSchema,
      posted: movements,
      documents: listSchema(objectSchema({ id: textSchema, open: textSchema })),
    }),
  )
  async candidates(
    @BookName() book: string,
    @Param('id') id: string,
    @ValidQuery(CandidateParameters) parameters: CandidateParameters,
  ): Promise<LineCandidates> {
    const source = await this.reports.source(book, momentOf(parameters));
    const line = await recordNamed(source, statementLines, id);
    return candidatesFor(
      source,
      line,
      await recordNamed(source, importJobs, line.job),
      Number(parameters.days ?? usualMatchDays),
    );
  }

  @Get('import-rules')
  @ReadRoute('The rules that map staged lines', page)
  rules(
    @BookName() book: string,
    @ValidQuery(BankListParameters) parameters: BankListParameters,
  ): Promise<object> {
    return new RecordReads(this.reports).list(book, importRules, {
      ...{ ...parameters, party: parameters.bankAccount },
      limit: parameters.limit === undefined ? undefined : Number(parameters.limit),
    });
  }

  @Get('bank-accounts/:id/reconciliation')
  @IdParameter()
  @ReadRoute(
    "What explains the gap between the bank's balance and the book's",
    objectSchema(
      {
        position: countSchema,
        date: dateSchema,
        bookBalance: textSchema,
        opening: objectSchema({}),
        notInBook: explained,
        notOnStatement: explained,
      },
      { bankBalance: textSchema, difference: textSchema, unexplained: textSchema },
    ),
  )
  async reconciliation(
    @BookName() book: string,
    @Param('id') id: string,
    @ValidQuery(ReconciliationParameters) parameters: ReconciliationParameters,
  ): Promise<object> {
    const source = await this.reports.source(book, momentOf(parameters));
    const bank = await recordNamed(source, bankAccounts, id);
    const today = todayIn(source.catalog.settings, this.reports.now);
    const reconciliation = await reconciliationOf(source, bank, {
      date: parameters.date,
      balance: parameters.balance,
      today,
    });
    return { position: source.position, account: bank.account, ...reconciliation };
  }
}

export const bankControllers: Type[] = [BankReadsController];
