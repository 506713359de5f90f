import {
  importJobs,
  importRules,
  statementLines,
  usualMatchDays,
  reconciliationOf,
} from '@counterfoil/banking';
import {
  bankingQueries as routes,
  type BankReconciliationAnswer,
  type ImportJobAnswer,
  type ImportJobPage,
  type ImportRulePage,
  type LineCandidates,
  type StatementLineAnswer,
  type StatementLinePage,
  type SuggestionsAnswer,
} from '@counterfoil/contract';
import { todayIn } from '@counterfoil/ledger';
import { bankAccounts } from '@counterfoil/payments';
import { Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { momentOf } from '../moment';
import { recordNamed, RecordReads } from '../records/record-reads';
import { ReportService } from '../report-service';
import { candidatesFor } from './reports';
import { suggestionsFor } from './suggestions';

@Controller()
export class BankingController implements Serves<typeof routes> {
  constructor(
    @Inject(ReportService) private readonly reports: ReportService,
    @Inject(RecordReads) private readonly records: RecordReads,
  ) {}

  @Route(routes.listImportJobs)
  listImportJobs(@Valid() { book, query }: Input<typeof routes.listImportJobs>): Promise<ImportJobPage> {
    return this.records.list(book, importJobs, { ...query, party: query.bankAccount });
  }

  @Route(routes.getImportJob)
  getImportJob(@Valid() { book, id, query }: Input<typeof routes.getImportJob>): Promise<ImportJobAnswer> {
    return this.records.one(book, importJobs, id, query);
  }

  @Route(routes.getCodingSuggestions)
  async getCodingSuggestions(
    @Valid() { book, id, query }: Input<typeof routes.getCodingSuggestions>,
  ): Promise<SuggestionsAnswer> {
    const source = await this.reports.source(book, momentOf(query));
    const suggestions = await suggestionsFor(source, await recordNamed(source, importJobs, id));
    return { position: source.position, suggestions };
  }

  @Route(routes.listStatementLines)
  listStatementLines(
    @Valid() { book, query }: Input<typeof routes.listStatementLines>,
  ): Promise<StatementLinePage> {
    return this.records.list(book, statementLines, {
      ...query,
      party: query.bankAccount,
      of: query.job,
      state: query.state?.toString(),
      order: 'ascending',
    });
  }

  @Route(routes.getStatementLine)
  getStatementLine(
    @Valid() { book, id, query }: Input<typeof routes.getStatementLine>,
  ): Promise<StatementLineAnswer> {
    return this.records.one(book, statementLines, id, query);
  }

  @Route(routes.getLineCandidates)
  async getLineCandidates(
    @Valid() { book, id, query }: Input<typeof routes.getLineCandidates>,
  ): Promise<LineCandidates> {
    const source = await this.reports.source(book, momentOf(query));
    const line = await recordNamed(source, statementLines, id);
    const job = await recordNamed(source, importJobs, line.job);
    return candidatesFor(source, line, job, query.days ?? usualMatchDays);
  }

  @Route(routes.listImportRules)
  listImportRules(@Valid() { book, query }: Input<typeof routes.listImportRules>): Promise<ImportRulePage> {
    return this.records.list(book, importRules, { ...query, party: query.bankAccount });
  }

  @Route(routes.getBankReconciliation)
  async getBankReconciliation(
    @Valid() { book, id, query }: Input<typeof routes.getBankReconciliation>,
  ): Promise<BankReconciliationAnswer> {
    const source = await this.reports.source(book, momentOf(query));
    const bank = await recordNamed(source, bankAccounts, id);
    const today = todayIn(source.catalog.settings, this.reports.now);
    const reconciliation = await reconciliationOf(source, bank, {
      date: query.date,
      balance: query.balance,
      today,
    });
    return { position: source.position, account: bank.account, ...reconciliation };
  }
}
