/** The types of other libraries that the client's methods take, so that a caller can name them. */
export type { IsoDate } from '@counterfoil/calendar';
export type {
  AgingParameters,
  DayParameters,
  EInvoiceFormat,
  OrderBillBody,
  PaperParameters,
  RemainsParameters,
  TaxParameters,
  TurnoverParameters,
} from '@counterfoil/contract';
export type {
  AccountAttributes,
  Blueprint,
  BookSettings,
  ChartFile,
  Dialect,
  DraftAction,
  OpeningBalances,
  Patch,
  StatusChange,
  SubLedger,
  Unit,
} from '@counterfoil/ledger';
export type { StatementKind } from '@counterfoil/reports';
