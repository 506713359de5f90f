import { operationRoutes } from './operations';

/** Every feature's routes, in the order in which the API's page shows them. */
export const routeTables = [operationRoutes] as const;

type RoutesIn<Table> = Table extends unknown ? Table[keyof Table] : never;
export type AnyRoute = RoutesIn<(typeof routeTables)[number]>;
