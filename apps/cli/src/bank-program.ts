import { InvalidArgumentError, Option, type Command } from 'commander';
import type * as Bank from './commands/bank';
import { parseCount } from './import-program';

const bankCommands = (): Promise<typeof Bank> => import('./commands/bank');
const receiptTypes = ['sale', 'customer-refund', 'expense', 'expense-refund', 'transfer', 'debt-payment'];

export function addBankCommands(counterfoil: Command): void {
  const bank = counterfoil
    .command('bank')
    .description('review, match and reconcile imported statements')
    .addHelpText(
      'after',
      `
Example:
  counterfoil import march.ofx --book acme --stage
  counterfoil bank lines --book acme
  counterfoil bank map statement-line-3-1 Expenses:Rent --book acme
  counterfoil bank post import-job-3 --book acme
  counterfoil bank reconcile --book acme`,
    );
  /** The function is given the command's arguments, and then its options. */
  function add(usage: string, description: string, run: keyof typeof Bank): Command {
    return bank
      .command(usage)
      .description(description)
      .requiredOption('--book <name>', 'the book')
      .action(async (...given: unknown[]) =>
        ((await bankCommands())[run] as (...args: unknown[]) => Promise<void>)(...given),
      );
  }
  const withMapping = (command: Command): Command =>
    command
      .option('--unit <prefix>', 'a business unit')
      .option('--customer <id>', 'makes it a receipt from or to this customer')
      .option('--vendor <id>', 'the same for a vendor')
      .addOption(
        new Option('--receipt-type <type>', '(default: by the party and the direction)').choices(
          receiptTypes,
        ),
      )
      .option('--tax-code <code>', 'the amount includes tax under this code')
      .option('--note <text>', 'a note on its posting');
  const days = (): Option =>
    new Option('--days <n>', "how far an entry's date may be from the line's (default: 7)").argParser(
      parseCount,
    );

  add('jobs', 'list the imports of statements, newest first', 'listJobs');
  add('lines [job]', "list a job's lines, or without one all that are waiting", 'listLines').option(
    '--json',
    'print JSON',
  );
  add('show <line>', 'show a line, with the entries and documents that may fit it', 'showLine').addOption(
    days(),
  );
  withMapping(add('map <line> [account]', 'say where a line goes', 'mapLine'));
  add('split <line>', 'split a line between accounts', 'splitLine')
    .argument('<account=amount...>', "the parts, with the line's sign: money out is negative", parsePart)
    .option('--unbundled', 'an entry for each part');
  add(
    'match <line> <entry...>',
    'link a line to posted entries, by their ids, and mark them cleared',
    'matchLine',
  ).addOption(days());
  add('apply <line> <document...>', 'make a line a payment of these invoices or bills', 'applyLine').option(
    '--fee <amount>',
    'what the bank kept',
  );
  add('ignore <line>', 'keep a line out of the book', 'ignoreLine').option('--reason <text>', 'why');
  add(
    'post <job-or-line>',
    "post a line; or match and apply a job's lines, and post those that are mapped",
    'post',
  )
    .option(
      '--unmapped',
      'post the others too, to Expenses:Unknown or Income:Unknown, or in a strict book to suspense',
    )
    .option('--draft', 'make drafts instead of entries')
    .addOption(days());
  add('undo <job-or-line>', 'take back what was posted, matched or ignored; it is pending again', 'undo');
  add('discard <job>', "drop a job's waiting and ignored lines, as if they had never been staged", 'discard');
  withMapping(
    add(
      'rule <name> [pattern] [account]',
      'add or change a rule that maps lines by their description',
      'saveRule',
    ),
  )
    .addOption(new Option('--direction <way>', 'only money in, or only money out').choices(['in', 'out']))
    .option('--priority <n>', 'higher ones are tried first (default: 0)', parseCount)
    .option('--ignore', 'ignore such lines')
    .option('--remove', 'no longer try it');
  add(
    'opening <account>',
    'post the balance that the bank had before the first imported line',
    'postOpening',
  );
  add('rules', 'list the rules', 'listRules');
  add(
    'reconcile [account]',
    "explain the gap between the bank's balance and the book's (default: for every bank account)",
    'reconcile',
  )
    .option('--date <date>', 'at the end of this day (default: that of the latest statement)')
    .option('--balance <amount>', "the bank's balance on that day, where no statement states it")
    .option('--json', 'print JSON');
}

function parsePart(text: string, earlier: object[] = []): object[] {
  const [, account, amount] = /^(.+)=\+?(-?\d+(?:\.\d+)?)$/.exec(text) ?? [];
  if (account === undefined) throw new InvalidArgumentError('Write it as in Expenses:Rent=-100.00.');
  return [...earlier, { account, amount }];
}
