import { accessRoles } from '@counterfoil/client';
import { InvalidArgumentError, Option, type Command } from 'commander';
import type * as Access from './commands/access';

const access = (): Promise<typeof Access> => import('./commands/access');
const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];

export function addAccessCommands(counterfoil: Command): void {
  counterfoil
    .command('link')
    .description('print a fresh link that signs in to the dashboard, once')
    .action(async () => (await access()).printLink());
  counterfoil
    .command('whoami')
    .description('show who your token stands for, and its roles')
    .action(async () => (await access()).printCaller());
  addTokenCommands(counterfoil.command('token').description('create, list and revoke tokens'));
  addWebhookCommands(counterfoil.command('webhook').description("send a book's events to a URL"));
}

function addTokenCommands(token: Command): void {
  token
    .command('create')
    .description('print a new token; it is not shown again')
    .argument('<name>', 'who or what will use it')
    .requiredOption('--book <name>', 'the book, or "*" for all; may be repeated', repeated)
    .addOption(new Option('--role <role>', 'what it may do').choices(accessRoles).makeOptionMandatory())
    .option('--expires <when>', 'a date or a time, or days from now such as 90d (default: 365d)')
    .option('--rate <n>', 'at most this many requests a second', parseCount)
    .action(async (name: string, options: Access.TokenOptions) =>
      (await access()).createToken(name, options),
    );
  const ownerHelp = 'the book (default: the tokens for several books)';
  token
    .command('list')
    .description('list tokens, past and present')
    .option('--book <name>', ownerHelp)
    .action(async ({ book }: { book?: string }) => (await access()).listTokens(book));
  token
    .command('revoke')
    .description('end a token, with its sessions and streams')
    .argument('<token>', 'its id or its name')
    .option('--book <name>', ownerHelp)
    .action(async (which: string, { book }: { book?: string }) => (await access()).revokeToken(which, book));
}

function addWebhookCommands(webhook: Command): void {
  const onBook = (usage: string, description: string): Command =>
    webhook.command(usage).description(description).requiredOption('--book <name>', 'the book');
  onBook('add <url>', 'subscribe a URL, and print its signing secret; it is not shown again')
    .addOption(
      new Option('--topic <topic>', 'the lines of the log, or what happened to documents').choices([
        'events',
        'documents',
      ]),
    )
    .option('--type <type>', 'only this type of event, such as EntryPosted; may be repeated', repeated)
    .option('--kind <kind>', 'only this kind of record, such as invoice; may be repeated', repeated)
    .option('--after <position>', 'start after this position (default: from now on)', parseCount)
    .action(async (url: string, options: Access.WebhookOptions) => (await access()).addWebhook(url, options));
  onBook('list', 'show how far each has come').action(async (options: Access.WebhookOptions) =>
    (await access()).listWebhooks(options),
  );
  onBook('retry <id>', 'try again now')
    .option('--after <position>', 'go on after this position, to repeat or skip events', parseCount)
    .action(async (id: string, options: Access.WebhookOptions) => (await access()).retryWebhook(id, options));
  onBook('remove <id>', 'stop sending').action(async (id: string, options: Access.WebhookOptions) =>
    (await access()).removeWebhook(id, options),
  );
}

function parseCount(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}
