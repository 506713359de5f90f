#!/usr/bin/env node
import { reportFailure } from './failure';
import { ignoreClosedPipe } from './output';

const reportCommands = ['ledger', 'balance', 'register', 'budget', 'bal', 'reg'];

/** Everything is loaded on demand: a report on a file must not wait for NestJS or a database driver. */
async function main([first = '', ...rest]: string[]): Promise<void> {
  if (reportCommands.includes(first)) {
    const { runReport } = await import('./commands/report');
    await (first === 'ledger' ? runReport(rest, 'ledger') : runReport([first, ...rest]));
  } else if (first === 'hledger') await (await import('./commands/hledger')).runHledgerCommand(rest);
  else {
    const { program } = await import('./program');
    await program().parseAsync();
  }
}

ignoreClosedPipe();
main(process.argv.slice(2)).catch(reportFailure);
