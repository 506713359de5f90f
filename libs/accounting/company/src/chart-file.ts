import type { Catalog, ChartFile } from '@counterfoil/ledger';

/** A book's chart as a file that another book can load. */
export function chartOf(id: string, catalog: Catalog): ChartFile | undefined {
  const chart = catalog.get('chart', id);
  const accounts = [...catalog.all('account')].filter(([, attributes]) => attributes.chart === id);
  return (
    chart && {
      ...chart,
      accounts: accounts.map(([account, attributes]) => ({
        account,
        ...attributes,
        chart: undefined,
        type: undefined,
        floor: undefined,
        ceiling: undefined,
        subaccountFloor: undefined,
        subaccountCeiling: undefined,
      })),
    }
  );
}
