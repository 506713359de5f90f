import { billCommands, creditNoteCommands, invoiceCommands, invoicingQueries } from './invoicing';
import { openItemQueries } from './open-items';
import { operationRoutes } from './operations';
import { estimateCommands, orderCommands, orderQueries } from './orders';
import { partyCommands, partyQueries } from './parties';
import { paymentCommands, paymentQueries } from './payments';
import { stockCommands, stockQueries } from './stock';
import { taxCommands, taxQueries } from './tax';

/** Every feature's routes, in the order in which the API's page shows them. */
export const routeTables = [
  partyCommands,
  partyQueries,
  invoiceCommands,
  billCommands,
  creditNoteCommands,
  invoicingQueries,
  paymentCommands,
  paymentQueries,
  openItemQueries,
  orderCommands,
  estimateCommands,
  orderQueries,
  stockCommands,
  stockQueries,
  taxCommands,
  taxQueries,
  operationRoutes,
] as const;

type RoutesIn<Table> = Table extends unknown ? Table[keyof Table] : never;
export type AnyRoute = RoutesIn<(typeof routeTables)[number]>;
