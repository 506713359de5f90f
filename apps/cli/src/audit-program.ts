import type { Command } from 'commander';
import type { AttachmentOptions } from './commands/attachments';
import type { AuditOptions } from './commands/audit';
import type { BackupOptions, RestoreOptions } from './commands/backup';
import type { CheckpointOptions, KeygenOptions } from './commands/checkpoint';
import type { GeneralLedgerOptions } from './commands/general-ledger';
import type { SampleOptions } from './commands/sample';
import type { VerifyOptions } from './commands/verify';

function addAttachmentCommands(counterfoil: Command): void {
  const attachment = counterfoil.command('attachment').description('keep and fetch receipts and other files');
  const inBook = (name: string, description: string): Command =>
    attachment.command(name).description(description).requiredOption('--book <name>', 'the book');
  inBook('add', 'keep a file, and print its id')
    .argument('<file>')
    .option('--to <id>', 'the entry, document or bank line to attach it to')
    .action(async (file: string, options: AttachmentOptions) =>
      (await import('./commands/attachments')).addAttachment(file, options),
    );
  inBook('list', 'list the files of an entry, document or bank line')
    .argument('<id>', 'of the entry, document or bank line')
    .action(async (id: string, options: AttachmentOptions) =>
      (await import('./commands/attachments')).listAttachments(id, options),
    );
  inBook('get', 'save a file, checked against its hash')
    .argument('<id>', 'of the file')
    .requiredOption('-o, --output <file>', 'where to save it; it must not exist')
    .action(async (id: string, options: AttachmentOptions) =>
      (await import('./commands/attachments')).getAttachment(id, options),
    );
}

function addPeriodCommands(counterfoil: Command): void {
  const onPeriod = (name: string, description: string): Command =>
    counterfoil
      .command(name)
      .description(description)
      .requiredOption('--book <name>', 'the book')
      .option(
        '--period <period>',
        'a fiscal year, a quarter such as 2025Q1, a month or a day (default: the year to date)',
      )
      .option('--from <date>', 'the first day')
      .option('--to <date>', 'the last day')
      .option('--account <account>', 'only this account and those under it')
      .option('--as-of <when>', 'the book as it was at a position or a time of recording');
  onPeriod('general-ledger', 'every posting by account, with balances and who recorded it')
    .option('--currency <code>', "what closing balances are valued in, instead of the book's")
    .option('--format <format>', "csv, json, xlsx or pdf (default: by the output's extension, or csv)")
    .option('-o, --output <file>', 'write to this file')
    .option('--paper <size>', 'A4 or Letter')
    .action(async (options: GeneralLedgerOptions) =>
      (await import('./commands/general-ledger')).printGeneralLedger(options),
    );
  onPeriod('sample', 'draw a sample of entries as CSV; the same seed draws it again')
    .option('--method <method>', 'random, or amount for a chance in proportion to size (default: random)')
    .option('--size <n>', 'how many draws (default: 25)')
    .option('--seed <text>', 'by default a new one')
    .option('--json', 'print JSON')
    .action(async (options: SampleOptions) => (await import('./commands/sample')).printSample(options));
}

export function addAuditCommands(counterfoil: Command): void {
  addPeriodCommands(counterfoil);
  addAttachmentCommands(counterfoil);
  const onLog = (name: string, description: string): Command =>
    counterfoil
      .command(name)
      .description(description)
      .argument('[file]', 'the output of "export --format events", or "-" for standard input')
      .option('--book <name>', 'the book on the server, whose log is read if no file is given');
  const withCheckpoints = (command: Command): Command =>
    command
      .option('--checkpoints <file>', 'signed checkpoints that the log must match')
      .option(
        '--key <file>',
        'the public key that signed the first of them; may be repeated',
        (file: string, earlier: string[] = []) => [...earlier, file],
      );

  withCheckpoints(onLog('verify', 'check the hash chain of a log; a file needs no server')).action(
    async (file: string | undefined, options: VerifyOptions) =>
      (await import('./commands/verify')).verify(file, options),
  );

  withCheckpoints(
    onLog(
      'audit',
      "recompute the trial balance and tie-out from the log alone; with --book, compare the server's",
    ),
  )
    .option('--as-of <moment>', 'a position, or a time of recording such as 2026-03-01T12:00:00Z')
    .option('--to <date>', 'count only postings dated up to this day')
    .option('--no-tie-out', 'leave out the tie-out, which keeps the documents and entries in memory')
    .option('--no-attachments', 'with --book, do not fetch each attachment to check its hash')
    .option('--json', 'print JSON')
    .action(async (file: string | undefined, options: AuditOptions) =>
      (await import('./commands/audit')).audit(file, options),
    );

  counterfoil
    .command('keygen')
    .description('make an Ed25519 key for signing checkpoints')
    .argument('<file>', 'where the private key goes; the public one gets ".pub" added')
    .option('--replaces <file>', 'the private key used so far; prints a rotation to add to the checkpoints')
    .action(async (file: string, options: KeygenOptions) =>
      (await import('./commands/checkpoint')).keygen(file, options),
    );

  onLog('checkpoint', "check a log's chain, and print a signed note of its last event")
    .requiredOption('--key <file>', 'the private key')
    .action(async (file: string | undefined, options: CheckpointOptions) =>
      (await import('./commands/checkpoint')).checkpoint(file, options),
    );

  counterfoil
    .command('backup')
    .description(
      "copy a running server's logs and attachments into a folder, or add what is new to an earlier copy",
    )
    .argument('<dir>', 'gets a file for each book')
    .option('--book <name>', 'only this book')
    .action(async (folder: string, options: BackupOptions) =>
      (await import('./commands/backup')).backUp(folder, options),
    );

  counterfoil
    .command('restore')
    .description('put the logs and attachments of a backup into a store, hashes unchanged')
    .argument('<backup>', 'the folder of a backup, or one exported log')
    .requiredOption('--to <store>', 'a data folder, a postgres:// or kurrentdb:// URL, or "cluster"')
    .option('--book <name>', 'only this book')
    .action(async (backup: string, options: RestoreOptions) =>
      (await import('./commands/backup')).restore(backup, options),
    );
}
