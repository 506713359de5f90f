import { Argument, InvalidArgumentError, Option, type Command } from 'commander';
import type * as Company from './commands/company';
import type { TieOutOptions } from './commands/tie-out';

const company = (): Promise<typeof Company> => import('./commands/company');

export function addCompanyCommands(counterfoil: Command): void {
  const onBook = (usage: string, description: string): Command =>
    counterfoil.command(usage).description(description).requiredOption('--book <name>', 'the book');

  onBook('open', 'create a book or change its settings')
    .option('--name <name>', 'the name on its statements')
    .option('--contact <text>', 'printed under the name')
    .option('--currency <code>', 'its currency')
    .option('--strict', 'post only to a chart; the standard one is added if there is none')
    .option('--fiscal-start-month <n>', 'the first month of its year, 1 to 12', parseWhole)
    .option('--fiscal-start-day <n>', 'the day of that month (default: 1)', parseWhole)
    .option('--time-zone <zone>', 'decides which day it is (default: UTC)')
    .addOption(new Option('--method <method>', 'how invoices and bills post').choices(['cash', 'accrual']))
    .option('--parent <book>', 'the book that may sum it')
    .action(async (options: Company.OpenOptions) => (await company()).openBook(options));

  onBook('statement', 'a financial statement')
    .argument(
      '<kind>',
      'balance-sheet, income, cash-flow, all (these three), trial-balance, ratios, holdings, deployment, year-pack or closing-balances',
    )
    .option(
      '--period <period>',
      'a fiscal year, a quarter such as 2025Q1, a month or a day (default: the year to date)',
    )
    .option('--from <date>', 'the first day')
    .option('--to <date>', 'the last day')
    .option('--compare <period>', 'a second column: previous, previous-year or a period')
    .option('--unit <prefix>', 'only this unit')
    .option('--sub-ledger <id>', 'only this sub-ledger')
    .option('--children', 'sum the books under this one too')
    .option('--basis <basis>', 'cost or market')
    .option('--closing <when>', '"before" leaves out the closing entries of the year')
    .option('--by-account', 'list holdings by account too')
    .option('--currency <code>', "instead of the book's")
    .option('--as-of <when>', 'the book as it was at a position or a time of recording')
    .option('--format <format>', "text, json, csv, xlsx or pdf (default: by the output's extension)")
    .option('-o, --output <file>', 'write to this file')
    .option('--subtitle <text>', 'printed under the title')
    .option('--paper <size>', 'A4 or Letter')
    .option('--orientation <way>', 'portrait or landscape')
    .action(async (kind: string, options: Company.StatementOptions) =>
      (await company()).printStatement(kind, options),
    );

  onBook('tie-out', 'compare each control account with its detail; fails if anything is unexplained')
    .option('--date <date>', 'at the end of this day (default: today)')
    .option('--currency <code>', "instead of the book's")
    .option('--as-of <when>', 'the book as it was at a position or a time of recording')
    .option('--json', 'print JSON')
    .action(async (options: TieOutOptions) => (await import('./commands/tie-out')).printTieOut(options));

  onBook('lock <through>', 'lock all days up to a date, a month, or a fiscal year or quarter').action(
    async (lock: string, { book }: { book: string }) => (await company()).changePeriod(book, { lock }),
  );

  onBook('close', 'close a fiscal year into retained earnings, and lock it')
    .argument('<year>', 'the calendar year that it starts in', parseWhole)
    .action(async (close: number, { book }: { book: string }) =>
      (await company()).changePeriod(book, { close }),
    );

  onBook('reopen', 'undo the latest lock or close')
    .requiredOption('--reason <text>', 'why, for the log')
    .action(async ({ book, reason }: { book: string; reason: string }) =>
      (await company()).changePeriod(book, { reopen: reason }),
    );

  onBook('api', 'call any route of a book, such as entries, invoices, payments, aging or charts')
    .addArgument(new Argument('<method>').choices(['GET', 'PUT', 'POST', 'DELETE']))
    .argument('<path>', "after the book's own, such as units/NOR")
    .argument('[file]', 'the JSON body, or "-" for standard input')
    .action(async (method: string, path: string, file: string | undefined, options: { book: string }) =>
      (await company()).callRoute(method, path, file, options),
    );
}

function parseWhole(text: string): number {
  if (!/^\d{1,4}$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}
