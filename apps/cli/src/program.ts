import { version } from '@counterfoil/runtime';
import { parsePort, withServeOptions } from '@counterfoil/server/local';
import { Argument, Command, Option } from 'commander';
import { addAccessCommands } from './access-program';
import { addAuditCommands } from './audit-program';
import { addBankCommands } from './bank-program';
import type { ClusterOptions } from './commands/cluster';
import type { ExportOptions } from './commands/export';
import type { MigrateOptions } from './commands/migrate';
import type { RebuildOptions } from './commands/rebuild';
import { addCompanyCommands } from './company-program';
import { handOverToServer, handOverToService } from './hand-over';
import { addImportCommands } from './import-program';
import { serviceNames } from './service-names';

const helpGroups = {
  'Running a server:': ['serve', 'backup', 'restore', 'rebuild', 'service', 'cluster', 'migrate'],
  'Keeping books:': ['import', 'preview', 'bank', 'open', 'lock', 'close', 'reopen', 'api'],
  'Reports:': ['statement', 'balance', 'register', 'budget', 'ledger', 'hledger', 'export'],
  'Access:': ['link', 'whoami', 'token', 'webhook'],
  'Audit:': ['verify', 'audit', 'keygen', 'checkpoint'],
};

export function program(): Command {
  const counterfoil = new Command('counterfoil')
    .description('Event-sourced double-entry accounting')
    .version(version)
    .showHelpAfterError('Add --help to see what the command takes.')
    .addHelpText(
      'after',
      '\nCommands reach the server in COUNTERFOIL_URL with COUNTERFOIL_TOKEN, or else your own local one.',
    );

  withServeOptions(counterfoil.command('serve')).action(handOverToServer);

  addImportCommands(counterfoil);
  addBankCommands(counterfoil);
  addCompanyCommands(counterfoil);
  addAccessCommands(counterfoil);

  // These parse their own arguments, as those tools do, and are listed here for the help text.
  const reports = {
    balance: 'account balances, from --book or -f',
    register: 'postings with a running total',
    budget: 'actual against budgeted',
    ledger: "all of Ledger's commands",
    hledger: "all of hledger's commands",
  };
  for (const [name, description] of Object.entries(reports)) {
    counterfoil
      .command(`${name} [args...]`)
      .description(description)
      .addHelpText('after', `\nRun "counterfoil ${name} --help" for its options.`);
  }

  counterfoil
    .command('export')
    .description('print a book as a journal, or its log as JSON Lines')
    .requiredOption('--book <name>', 'the book')
    .addOption(
      new Option('--format <format>', 'what to print').choices(['journal', 'events']).default('journal'),
    )
    .action(async (options: ExportOptions) => (await import('./commands/export')).exportBook(options));

  addAuditCommands(counterfoil);

  counterfoil
    .command('rebuild')
    .description('throw the projections away and make them again from the log')
    .option('--data <dir>', "the data folder (default: your running server's, or the usual one)")
    .addOption(
      new Option('--cluster', 'the cluster that the COUNTERFOIL_ variables describe').conflicts('data'),
    )
    .option('--book <name>', 'only this book')
    .action(async (options: RebuildOptions) => (await import('./commands/rebuild')).rebuild(options));

  counterfoil
    .command('service')
    .description('run one service of a cluster, set up by COUNTERFOIL_ variables')
    .addArgument(new Argument('<name>', 'the service').choices(serviceNames))
    .action(handOverToService);

  counterfoil
    .command('cluster')
    .description('try a whole cluster on this machine, without Docker; its books are deleted when it stops')
    .option('--port <n>', 'the port of the API; 0 picks a free one', parsePort, 4680)
    .option('--kafka-port <n>', "the broker's port; 0 picks a free one", parsePort, 9092)
    .addOption(new Option('--replicas <n>', 'how many of each service').choices(['1', '2', '3']).default('2'))
    .action(async (options: ClusterOptions) => (await import('./commands/cluster')).tryCluster(options));

  counterfoil
    .command('migrate')
    .description('copy the log to another store, hashes unchanged; run it again to finish or to top up')
    .requiredOption('--from <store>', 'a data folder, a postgres:// or kurrentdb:// URL, or "cluster"')
    .requiredOption('--to <store>', 'the same; "cluster" is the store that the COUNTERFOIL_ variables name')
    .option('--book <name>', 'only this book')
    .action(async (options: MigrateOptions) => (await import('./commands/migrate')).migrate(options));

  for (const [heading, names] of Object.entries(helpGroups))
    for (const command of counterfoil.commands)
      if (names.includes(command.name())) command.helpGroup(heading);
  return counterfoil.commandsGroup('Help:').helpCommand(true);
}
