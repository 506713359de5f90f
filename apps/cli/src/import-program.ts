import { InvalidArgumentError, Option, type Command } from 'commander';
import type { AnyImportOptions } from './commands/import-file';
import type { PreviewOptions } from './commands/preview';

const columnRoles = [
  'date',
  'description',
  'amount',
  'in',
  'out',
  'balance',
  'currency',
  'id',
  'direction',
  'fee',
];

export function addImportCommands(counterfoil: Command): void {
  const importing = counterfoil
    .command('import')
    .description('import a journal, bank statement or e-invoice into a book, adding only what is new')
    .argument('<file>', 'its kind is told by its content; "-" is standard input')
    .requiredOption('--book <name>', 'the book, which is created if need be')
    .addHelpText(
      'after',
      [
        '',
        'Examples:',
        'main.journal --book home',
        'march.ofx --book acme --account Assets:Bank',
        'invoice.xml --book acme --as sale',
      ]
        .map((line) => (line.includes('--book') ? `  counterfoil import ${line}` : line))
        .join('\n'),
    )
    .optionsGroup('For statements (OFX, QFX, camt, MT940, BAI2, QIF, CSV, xlsx, xls):')
    .option(
      '--account <account>',
      "the statement's account in the book (default: found by its number, or made)",
    )
    .option('--statement <n>', "only this one of the file's statements, from 1", parseCount)
    .option('--stage', 'post and match nothing yet; carry on with "counterfoil bank"')
    .option(
      '--days <n>',
      "how far a posted entry's date may be from the line that matches it (default: 7)",
      parseCount,
    )
    .optionsGroup('For e-invoices (UBL, CII, Factur-X):')
    .addOption(
      new Option(
        '--as <side>',
        "(default: a sale if the seller has the book's name, otherwise a purchase)",
      ).choices(['sale', 'purchase']),
    )
    .option(
      '--rate <decimal>',
      "what one unit of its currency is worth in the book's (default: the book's price)",
    )
    .optionsGroup('For journals, and for CSV files whose rules name account1:')
    .addOption(
      new Option(
        '--dialect <name>',
        'whose rules to read by (default: the one that accepts the file)',
      ).choices(['ledger', 'hledger']),
    )
    .option('--amend', 'reverse and repost entries edited since the last import, and reverse removed ones')
    .option('--source <name>', "the name that links imports of one file (default: the file's own)")
    .option('--auto', "apply hledger's auto posting rules")
    .option(
      '--option <name[=value]>',
      'an option for reading, such as decimal-comma or alias=old=new; may be repeated',
      (text: string, earlier: string[] = []) => [...earlier, text],
    );
  withFileOptions(importing).action(async (file: string, options: AnyImportOptions) =>
    (await import('./commands/import-file')).importFile(file, options),
  );

  const previewing = counterfoil
    .command('preview')
    .description('show what a bank statement or e-invoice holds; needs no server')
    .argument(
      '<file>',
      'OFX, QFX, camt, MT940, BAI2, QIF, CSV, xlsx, xls, or a UBL, CII or Factur-X invoice; "-" is standard input',
    )
    .option('--json', 'print JSON')
    .option('--save-rules [file]', 'write what was decided about a table as rules (default: FILE.rules)')
    .addHelpText(
      'after',
      '\nExamples:\n  counterfoil preview march.ofx\n  counterfoil preview export.csv --date-order dmy --save-rules',
    );
  withFileOptions(previewing).action(async (file: string, options: PreviewOptions) =>
    (await import('./commands/preview')).preview(file, options),
  );
}

function withFileOptions(command: Command): Command {
  return command
    .optionsGroup('How to read the file:')
    .option('--rules-file <file>', "a table's rules (default: its name with .rules added, if that exists)")
    .option('--encoding <name>', 'for a file that is neither Unicode nor Windows-1252, such as windows-1251')
    .addOption(
      new Option('--date-order <order>', 'how to read a date such as 03/04/26').choices([
        'dmy',
        'mdy',
        'ymd',
      ]),
    )
    .addOption(new Option('--decimal-mark <mark>', 'how to read a number such as 1,234').choices(['.', ',']))
    .option(
      '--column <role=column>',
      `a column, by header or number, for one of: ${columnRoles.join(', ')}; may be repeated`,
      parseColumn,
    )
    .option('--sheet <name>', "a workbook's sheet")
    .option('--negate', 'money out is positive in this file')
    .option('--no-negate', 'money out is negative, though the file looks otherwise');
}

export function parseCount(text: string): number {
  if (!/^\d{1,6}$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

function parseColumn(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, role = '', column = ''] = /^(\w+)=(.+)$/.exec(text) ?? [];
  if (!columnRoles.includes(role))
    throw new InvalidArgumentError(
      `Write it as in amount=Total or date=2. The roles are ${columnRoles.join(', ')}.`,
    );
  return { ...earlier, [role]: column };
}
