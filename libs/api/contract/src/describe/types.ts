/** The types that get a schema although no route answers with them. */
export type { ProblemDetails } from '../common/answers';
export type { AcceptedOutcome, BalancesChanged, EventEnvelope, LogLine, RefusedOutcome } from '../events';
export type { DocumentEventData, FundsEventData, ReceiptEventData, TradeEventData } from '../events';
