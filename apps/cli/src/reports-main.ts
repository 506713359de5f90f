import { reportFailure } from '@counterfoil/runtime';

async function report([first = '', ...rest]: string[], bundleFolder: string): Promise<void> {
  if (first === 'hledger') return (await import('./commands/hledger')).runHledgerCommand(rest, bundleFolder);
  const { runReport } = await import('./commands/report');
  return first === 'ledger' ? runReport(rest, 'ledger') : runReport([first, ...rest]);
}

/** The commands that print a report. They parse their own arguments, as Ledger and hledger do. */
export function run(args: string[], bundleFolder: string): Promise<void> {
  return report(args, bundleFolder).catch(reportFailure);
}
