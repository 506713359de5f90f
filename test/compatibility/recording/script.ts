/** Calls every route. Only recording runs it: the tests send the requests that were recorded. */
import { access, operations } from './access-script';
import { bank, inbox } from './bank-script';
import { company, standardChart } from './company-script';
import { imports, ledger } from './ledger-script';
import { estimates, orders, stock } from './order-script';
import type { Recorder } from './recorder';
import { foreign, payments, trade } from './trade-script';

export async function runScript(recorder: Recorder, webhookOrigin: string): Promise<void> {
  await ledger(recorder.part('ledger'));
  await imports(recorder.part('imports'));
  // The other books are sent this chart in full, so that the standard one is free to grow.
  const chart = await standardChart(recorder.part('standard'));
  await company(recorder.part('company'), recorder.part('company', 'branch'), chart);
  await trade(recorder.part('sales'), chart, 'sale');
  await trade(recorder.part('purchases'), chart, 'purchase');
  for (const script of [payments, foreign, estimates, orders, stock, bank, inbox, operations])
    await script(recorder.part(script.name), chart);
  await access(recorder.part('access'), webhookOrigin);
}
