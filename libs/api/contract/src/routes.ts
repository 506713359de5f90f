import { sessionRoutes, bookTokenRoutes, serverTokenRoutes } from './access';
import { attachmentCommands, attachmentQueries } from './attachments';
import { auditQueries, eventQueries } from './audit';
import { holdCommands, holdQueries } from './holds';
import { importJobCommands, statementLineCommands, bankingQueries } from './banking';
import { bookCommands, bookListQueries, bookQueries } from './books';
import { budgetCommands, budgetQueries } from './budgets';
import { blueprintCommands, companyCommands, companyQueries } from './company';
import { entryCommands, entryQueries } from './entries';
import { generalLedgerQueries } from './general-ledger';
import { importCommands } from './imports';
import { inboxCommands, inboxQueries } from './inbox';
import {
  billCommands,
  creditNoteCommands,
  invoiceCommands,
  invoicingQueries,
  pricingCommands,
} from './invoicing';
import { liveQueries } from './live';
import { openItemCommands, openItemQueries } from './open-items';
import { operationRoutes } from './operations';
import { estimateCommands, orderCommands, orderQueries } from './orders';
import { partyCommands, partyQueries } from './parties';
import { paymentCommands, paymentQueries } from './payments';
import { plainTextQueries, reportQueries } from './reports';
import { scheduleCommands, scheduleQueries } from './schedules';
import { statementQueries } from './statements';
import { stockCommands, stockQueries } from './stock';
import { taxCommands, taxQueries } from './tax';
import { tieOutQueries } from './tie-out';
import { webhookRoutes } from './webhooks';

/** Every feature's routes, in the order in which the API's page shows them. */
export const routeTables = [
  bookListQueries,
  bookCommands,
  bookQueries,
  entryCommands,
  entryQueries,
  attachmentCommands,
  attachmentQueries,
  importCommands,
  reportQueries,
  plainTextQueries,
  liveQueries,
  budgetCommands,
  budgetQueries,
  companyCommands,
  blueprintCommands,
  companyQueries,
  statementQueries,
  partyCommands,
  partyQueries,
  invoiceCommands,
  billCommands,
  creditNoteCommands,
  pricingCommands,
  invoicingQueries,
  paymentCommands,
  paymentQueries,
  openItemCommands,
  openItemQueries,
  orderCommands,
  estimateCommands,
  orderQueries,
  stockCommands,
  stockQueries,
  taxCommands,
  taxQueries,
  scheduleCommands,
  holdCommands,
  scheduleQueries,
  holdQueries,
  tieOutQueries,
  eventQueries,
  auditQueries,
  generalLedgerQueries,
  sessionRoutes,
  bookTokenRoutes,
  serverTokenRoutes,
  webhookRoutes,
  importJobCommands,
  statementLineCommands,
  bankingQueries,
  inboxCommands,
  inboxQueries,
  operationRoutes,
] as const;

type RoutesIn<Table> = Table extends unknown ? Table[keyof Table] : never;
export type AnyRoute = RoutesIn<(typeof routeTables)[number]>;
