/** What the audit routes take and answer. */
import type * as Contract from '@counterfoil/contract';

export type {
  AuditedEntry,
  ChainAnswer,
  ChainParameters,
  ChangeAnswer,
  EntryReference,
  EventEnvelope,
  ExceptionKind,
  ExceptionParameters,
  ExceptionRow,
  ExceptionsAnswer,
  GeneralLedgerAccount,
  GeneralLedgerAnswer,
  GeneralLedgerRow,
  LogLine,
  LogLineOf,
  LogParameters as NewestFirstParameters,
  Recording,
  RestatedAccount,
  RestatementAnswer,
  RestatementParameters,
  SampleAnswer,
  SampleRow,
} from '@counterfoil/contract';

export type GeneralLedgerParameters = Omit<Contract.GeneralLedgerParameters, 'format'>;
export type SampleParameters = Omit<Contract.SampleParameters, 'format'>;
export type TableFormat = Contract.TableFormat;

/** A line of the log, which a later server may give a type that is not known here. `LogLine` has the known ones. */
export interface LogEvent extends Contract.EventEnvelope {
  type: string;
  data: unknown;
}

export interface HistoryStep extends Omit<Contract.AuditStep, 'event'> {
  event: LogEvent;
}

export interface HistoryAnswer extends Omit<Contract.HistoryAnswer, 'steps'> {
  steps: HistoryStep[];
}

export interface LogAnswer extends Omit<Contract.LogAnswer, 'events'> {
  events: LogEvent[];
}
