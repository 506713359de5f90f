/** The names under which the client exports the ledger's requests and answers. The contract declares them. */
import type * as Contract from '@counterfoil/contract';
import type { EntryDraft } from '@counterfoil/ledger';

export type {
  AccountsAnswer,
  BalanceAnswer,
  BatchPreview,
  BlueprintBatchBody as BlueprintBatch,
  BookAnswer,
  BooksAnswer,
  BudgetAnswer,
  BudgetsAnswer,
  CompanyAnswer as RecordsAnswer,
  Created,
  CreatedMany,
  DigestAnswer,
  DrillAnswer,
  DrillParameters,
  EntryAnswer,
  EventParameters,
  FilterParameters,
  StreamParameters,
  ImportAnswer,
  ImportBody as ImportRequest,
  MomentParameters,
  Positioned,
  PriceAnswerRow,
  PricesAnswer,
  ProblemDetails,
  RegisterAnswer,
  RegisterAnswerRow,
  ReversalBody as ReversalRequest,
  ScopeParameters,
  StatementAnswer,
  StatementsAnswer,
  TrendAnswer,
} from '@counterfoil/contract';

/** The method that is called chooses the format. */
type WithoutFormat<Query> = Omit<Query, 'format'>;
/** These take any text, and the server checks it. */
type WithText<Query, Name extends keyof Query> = Omit<Query, Name> & { [Own in Name]?: string };

/** From the ledger's own draft, so that an entry which was read from a journal can be passed on. */
export type EntryRequest = Omit<EntryDraft, 'description' | 'auxDate'> & { description?: string };
export type BudgetRequest = Omit<Contract.BudgetBody, 'postings'> & Pick<EntryDraft, 'postings'>;

export type PageParameters = Pick<Contract.RegisterParameters, 'limit' | 'cursor'>;
export type ReportParameters = WithoutFormat<Contract.ReportParameters>;
export type BalanceParameters = WithoutFormat<Contract.BalanceParameters>;
export type RegisterParameters = WithoutFormat<Contract.RegisterParameters>;
export type PriceParameters = WithText<WithoutFormat<Contract.PriceParameters>, 'source'>;
export type RunParameters = Omit<Contract.RunParameters, 'dialect' | 'arg'>;
export type StatementParameters = WithoutFormat<Contract.StatementParameters>;
export type DigestParameters = WithText<Contract.DigestParameters, 'role' | 'activity'>;
