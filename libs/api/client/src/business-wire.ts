/** The contract's lists of records and its business reports, as the client's methods name them. */
import type { Presented, RecordTypes } from '@counterfoil/business';
import type * as Contract from '@counterfoil/contract';
import type { Master, MasterInput } from '@counterfoil/records';
import type { ScheduleInput } from '@counterfoil/schedules';
import type { TaxCodeInput } from '@counterfoil/tax';
import type { BookRoutes, Endpoint } from './endpoints';

export type { ListParameters, RecordPage } from '@counterfoil/contract';

type ListedKind = Exclude<
  keyof RecordTypes,
  'import-job' | 'import-rule' | 'statement-line' | 'attachment' | 'attachment-list' | 'hold'
>;
type PathOf<Kind extends string> = Kind extends 'unit-of-measure' ? 'units-of-measure' : `${Kind}s`;
type BodyAt<Named> = Named extends Endpoint ? Contract.BodyOf<BookRoutes[Named]> : never;

type ActionsOn<List extends string> = {
  // Billing an order answers with a bill, so it has a method of its own.
  [
    Named in Exclude<Endpoint, 'POST /orders/:id/bill'> as Named extends `POST /${List}/:id/${infer Action}`
      ? Action
      : never
  ]: [BodyAt<Named>] extends [never] ? Record<string, never> : BodyAt<Named>;
};

/** By the path of each list: what it holds, what makes or changes one, and the body of each action. */
export type Lists = {
  [Kind in ListedKind as PathOf<Kind>]: {
    record: RecordTypes[Kind];
    input: Kind extends 'tax-code'
      ? TaxCodeInput
      : Kind extends 'schedule'
        ? ScheduleInput
        : RecordTypes[Kind] extends Master
          ? MasterInput<RecordTypes[Kind]>
          : BodyAt<`POST /${PathOf<Kind>}`>;
    actions: ActionsOn<PathOf<Kind>>;
  };
};

export type ListName = keyof Lists;
export type RecordOf<List extends ListName> = Presented<Lists[List]['record']>;

export type AtMoment = Contract.MomentParameters;
export type InPeriod = Contract.DaysParameters;
export type StockParameters = Pick<Contract.RemainsParameters, 'ledger' | 'by' | 'where'>;

export interface BusinessAnswers {
  aging: Contract.AgingAnswer;
  statement: Contract.PartyStatementAnswer;
  tax: Contract.TaxAnswer;
  contract: Contract.ContractSummaryAnswer;
  stock: Contract.StockAnswer;
  remains: Contract.RemainsAnswer;
  turnover: Contract.TurnoverAnswer;
  pipeline: Contract.PipelineAnswer;
  reconciliation: Contract.StockReconciliationAnswer;
  refused: Contract.RefusedMessageList;
}
