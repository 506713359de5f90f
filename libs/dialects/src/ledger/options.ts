export type LedgerCommand = 'balance' | 'register' | 'budget';

export interface OptionSpec {
  short?: string;
  /** What its argument is called, if it takes one. */
  argument?: string;
  /** The commands that take it; all of them if left out. */
  commands?: LedgerCommand[];
  /** It says where the books are, which is for the caller to act on. */
  isInput?: true;
  help: string;
}

export const ledgerOptions = {
  file: {
    short: 'f',
    argument: 'FILE',
    isInput: true,
    help: 'read this journal, or standard input for "-"; may be repeated',
  },
  book: { argument: 'NAME', isInput: true, help: 'ask the server about this book instead' },
  dialect: { argument: 'NAME', isInput: true, help: 'read the journal as ledger or hledger does' },
  encoding: { argument: 'NAME', isInput: true, help: 'the encoding of a journal that is not Unicode' },
  'as-of': {
    argument: 'WHEN',
    isInput: true,
    help: 'the book as it was at a position or a time of recording',
  },
  begin: { short: 'b', argument: 'DATE', help: 'only postings on or after the date' },
  end: { short: 'e', argument: 'DATE', help: 'only postings before the date' },
  period: { short: 'p', argument: 'PERIOD', help: 'dates and an interval, such as "monthly in 2026"' },
  current: { short: 'c', help: 'only postings up to today' },
  now: { argument: 'DATE', help: 'take this date for today' },
  cleared: { short: 'C', help: 'only cleared postings' },
  uncleared: { short: 'U', help: 'only postings that are not cleared' },
  pending: { help: 'only pending postings' },
  real: { short: 'R', help: 'leave out virtual postings' },
  limit: { short: 'l', argument: 'EXPR', help: 'only postings for which the expression holds' },
  basis: { short: 'B', help: 'amounts at cost' },
  market: { short: 'V', commands: ['balance', 'budget'], help: 'amounts at market value' },
  exchange: {
    short: 'X',
    argument: 'COMMODITY',
    commands: ['balance', 'budget'],
    help: 'market value in one commodity',
  },
  depth: { argument: 'N', commands: ['balance', 'budget'], help: 'only accounts down to this depth' },
  flat: { commands: ['balance', 'budget'], help: 'full account names instead of a tree' },
  'no-total': { commands: ['balance', 'budget'], help: 'leave out the total' },
  empty: { short: 'E', help: 'show accounts and postings at zero' },
  daily: { short: 'D', commands: ['register'], help: 'a line for each account and day' },
  weekly: { short: 'W', commands: ['register'], help: 'the same by week' },
  monthly: { short: 'M', commands: ['register'], help: 'the same by month' },
  quarterly: { commands: ['register'], help: 'the same by quarter' },
  yearly: { short: 'Y', commands: ['register'], help: 'the same by year' },
  sort: {
    short: 'S',
    argument: 'date',
    commands: ['register'],
    help: 'in date order instead of as recorded',
  },
  columns: { argument: 'N', help: 'the width of a register' },
  wide: { short: 'w', help: 'the same as --columns 132' },
  base: { help: 'amounts in their smallest unit' },
  help: { short: 'h', isInput: true, help: 'show this text' },
} satisfies Record<string, OptionSpec>;

export type OptionName = keyof typeof ledgerOptions;

export const optionSpecs = new Map(Object.entries(ledgerOptions) as [OptionName, OptionSpec][]);
