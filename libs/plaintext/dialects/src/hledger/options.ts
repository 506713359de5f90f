/** hledger's commands, and the options that each takes. */

export interface OptionSpec {
  name: string;
  /** With their dashes. */
  spellings: string[];
  argument?: string;
  /** The argument can only follow an equals sign. */
  isOptional: boolean;
  help: string;
  /** It came after hledger 1.25, and leaves the older options their abbreviations. */
  isNewer: boolean;
}

/** Each key is the spellings of an option, the main one first, and then its argument. A `+` marks a newer one. */
function specs(table: Record<string, string>): OptionSpec[] {
  return Object.entries(table).map(([usage, help]) => {
    const words = usage.replace(/^\+/, '').split(' ');
    const argument = words.find((word) => !word.startsWith('-'));
    const spellings = words.filter((word) => word.startsWith('-'));
    return {
      name: spellings[0]?.slice(2) ?? '',
      spellings,
      argument,
      isOptional: argument?.startsWith('[=') ?? false,
      help,
      isNewer: usage.startsWith('+'),
    };
  });
}

/** These name files or concern the terminal, so a server refuses them. */
export const localOptions = [
  'file',
  'book',
  'as-of',
  'encoding',
  'rules-file',
  'output-file',
  'new',
  'conf',
  'help',
  'version',
];

export const generalOptions = specs({
  '--file -f FILE': 'a journal, CSV, timeclock or timedot file; - is standard input',
  '--book NAME': 'a book on the server',
  '--as-of POSITION': 'the book as it stood at a position or time',
  '--encoding NAME': 'for files that are not Unicode',
  '--rules-file FILE': "a CSV file's rules, instead of FILE.rules",
  '--alias OLD=NEW': 'rename accounts',
  '--anon': 'hide names',
  '--pivot TAG': 'use a field or tag as the account',
  '--ignore-assertions -I': 'do not check balance assertions',
  '--strict -s': 'require accounts and commodities to be declared',
  '--begin -b DATE': 'from this date',
  '--end -e DATE': 'before this date',
  '--daily -D': 'by day',
  '--weekly -W': 'by week',
  '--monthly -M': 'by month',
  '--quarterly -Q': 'by quarter',
  '--yearly -Y': 'by year',
  '--period -p PERIOD': 'dates and an interval',
  '--date2 --aux-date --effective': 'use secondary dates',
  '--today DATE': 'pretend that it is this day',
  '--unmarked -U': 'only unmarked postings',
  '--pending -P': 'only pending postings',
  '--cleared -C': 'only cleared postings',
  '--real -R': 'no virtual postings',
  '--depth [PATTERN=]N': 'hide deeper accounts; also -N with a number',
  '--empty -E': 'show what is zero',
  '--cost -B': 'amounts at cost',
  '--market -V': 'amounts at market value',
  '--exchange -X COMMODITY': 'market value in one commodity',
  '--value WHEN[,COMMODITY]': 'cost, then, end, now or a date',
  '--infer-equity': 'add equity postings for conversions',
  '+--infer-costs': 'take costs from equity conversion postings',
  '--infer-market-prices --infer-market-price --infer-value': 'count costs as market prices',
  '--auto': 'apply auto posting rules',
  '--forecast [=PERIOD]': 'add what periodic transactions foresee',
  '--commodity-style -c SAMPLE': 'show a commodity like this amount',
  '--color --colour WHEN': 'always, never or auto',
  '--pretty --pretty-tables [=WHEN]': 'draw tables with box characters',
  '+--txn-balancing old|exact': "judge a residue by the decimals shown, or by the transaction's own",
  '+--conf FILE': 'take more options from this file',
  '+--no-conf -n': 'take none',
  '+--verbose-tags': 'accepted; what is generated is always tagged',
  '+--pager [=WHEN]': 'accepted, and has no effect',
  '--debug [=N]': 'accepted, and has no effect',
  '--help -h --man --info': 'show this text',
  '--version': 'show the version',
});

const output = {
  '--output-format -O FORMAT': 'txt, csv, tsv, json, html or sql',
  '--output-file -o FILE': 'write to a file, in the format of its extension',
};
const shape = {
  '--flat -l': 'a list of accounts',
  '--tree -t': 'a tree of accounts',
  '--drop N': 'leave out the first parts of names',
};
const running = {
  '--cumulative': 'add up from the start of the report',
  '--historical -H': 'add up from the start of the books',
};
const turning = { '--related -r': "the matching postings' counterparts", '--invert': 'reverse signs' };
const width = { '--width -w N[,M]': 'the width of lines, and of descriptions' };
const aligned = {
  '+--align-all': 'accepted; lines always align',
  '+--drop N': 'leave out the first parts of names',
};
const rounding = {
  '+--round none|soft|hard|all': 'decimals as written, padded, rounded, or rounded in costs too',
};
const known = {
  '--declared -d': 'those that have a directive',
  '--used -u': 'those that transactions use',
  '+--undeclared': 'those that are used but not declared',
  '+--unused': 'those that are declared but not used',
  '+--find': 'only the first that matches',
};
const newlyKnown = Object.fromEntries(
  Object.entries(known).map(([usage, help]) => [usage.replace(/^-/, '+-'), help]),
);
const table = {
  ...{
    '--sum': 'the sum of postings',
    '--valuechange': 'the change in value',
    '--gain': 'value less cost',
    '+--count': 'the number of postings',
    '--budget [=TEXT]': 'beside the goals of periodic transactions',
  },
  ...{ '--change': 'each period alone', ...running, ...shape, '--declared': 'add declared accounts' },
  ...{
    '--average -A': 'a column of averages',
    '--row-total -T': 'a column of totals',
    '+--summary-only': 'only those two columns',
    '--no-total -N': 'no row of totals',
  },
  ...{
    '--no-elide': 'give every parent its own row',
    '--format FORMAT': 'the layout of a line',
    '--sort-amount -S': 'largest first',
  },
  ...{
    '--percent -%': "as shares of each column's total",
    '--layout LAYOUT': 'wide[,WIDTH], tall, bare or tidy',
    ...output,
  },
};

const command = (
  help: string,
  options: Record<string, string> = {},
  ...aliases: string[]
): { help: string; options: OptionSpec[]; aliases: string[] } => ({ help, options: specs(options), aliases });

export const commands = {
  accounts: command(
    'account names',
    { ...known, '--types': 'with their types', '+--directives': 'as directives', ...shape },
    'a',
  ),
  activity: command('a bar for the postings of each period'),
  add: command('ask for transactions and append them', { '--no-new-accounts': 'refuse unknown accounts' }),
  aregister: command(
    "an account's transactions and balance",
    {
      '--txn-dates': 'by transaction date',
      '--no-elide': 'show every commodity',
      '+--cumulative': running['--cumulative'],
      '+--historical -H': running['--historical -H'],
      '+--invert': 'reverse signs',
      '+--heading yes|no': 'the line above the table',
      ...aligned,
      ...width,
      ...output,
    },
    'areg',
  ),
  balance: command(
    'balances, in one period or many',
    { ...table, ...turning, '--transpose': 'periods down, accounts across' },
    'bal',
    'b',
  ),
  balancesheet: command('assets and liabilities', table, 'bs'),
  balancesheetequity: command('assets, liabilities and equity', table, 'bse'),
  cashflow: command('changes in cash accounts', table, 'cf'),
  check: command(
    'check accounts, commodities, payees, tags, balanced, ordereddates, recentassertions or uniqueleafnames',
  ),
  'check-dates': command('check that dates are in order', { '--unique': 'and that no two are the same' }),
  'check-dupes': command('accounts whose last parts are the same'),
  close: command(
    'closing and opening transactions',
    {
      '--close --closing [=TAG]': 'only the closing one',
      '--open --opening [=TAG]': 'only the opening one',
      '+--clopen --migrate [=TAG]': 'both, for assets and liabilities',
      '+--assert [=TAG]': 'one that asserts their balances',
      '+--assign [=TAG]': 'one that assigns them',
      '+--retain [=TAG]': 'one that moves revenues and expenses to equity',
      '+--assertion-type TYPE': '=, ==, =* or ==*',
      ...rounding,
      ...{ '--close-desc TEXT': 'its description', '--open-desc TEXT': 'its description' },
      ...{
        '--close-acct --close-to ACCOUNT': 'the other account',
        '--open-acct --open-from ACCOUNT': 'the other account',
      },
      ...{
        '--explicit -x': 'write every amount',
        '--interleaved': 'in pairs',
        '--show-costs': 'keep costs apart',
      },
    },
    'equity',
  ),
  codes: command('transaction codes'),
  commodities: command('commodity symbols', newlyKnown),
  descriptions: command('descriptions'),
  diff: command("an account's transactions that only one of two files has"),
  files: command('the files that were read'),
  help: command('this text, or that of a command or a topic'),
  import: command('append the new transactions of other files', {
    '--catchup': 'only mark them as seen',
    '--dry-run': 'only show them',
  }),
  incomestatement: command('revenues and expenses', table, 'is'),
  notes: command('what follows the bar in descriptions'),
  payees: command('what comes before the bar in descriptions', known),
  prices: command('market prices', {
    '--infer-reverse-prices': 'add the inverses of costs',
    '+--show-reverse': 'add the inverses of all prices',
    '--costs': 'add costs',
    '--inverted-costs': 'add the inverses of costs',
  }),
  print: command(
    'transactions as a journal',
    {
      '--match -m TEXT': 'the latest one with a description most like this',
      '--explicit -x': 'write every amount',
      '--show-costs': 'keep costs beside equity postings',
      '--new': 'only those not shown before',
      '+--invert': 'reverse signs',
      '+--locations --location': 'tag each with its file and line',
      ...rounding,
      ...output,
    },
    'p',
    'txns',
  ),
  'print-unique': command('one transaction for each description'),
  register: command(
    'postings with a running total',
    {
      ...running,
      '--average -A': 'a running average',
      '+--sort FIELDS': 'by date, desc, account, amount or absamount; - before one reverses it',
      '+--match -m TEXT': 'the latest posting with a description most like this',
      ...aligned,
      ...turning,
      ...width,
      ...output,
    },
    'reg',
    'r',
  ),
  'register-match': command('the latest posting with a description most like the words'),
  rewrite: command('transactions with auto postings added', {
    '--add-posting POSTING': 'add this to those that match',
    '--diff': 'as a patch',
  }),
  roi: command('return on investment', {
    '--cashflow': 'list the payments too',
    '--investment QUERY': 'the investment',
    '--pnl --profit-loss QUERY': 'its profit and loss',
  }),
  stats: command('a summary', { '--output-file -o FILE': 'write to a file' }),
  tags: command('tag names', {
    '--values': 'their values instead',
    '--parsed': 'in order, with repeats',
    ...newlyKnown,
  }),
  ui: command('accounts and transactions in a terminal browser', {
    '--watch -w': 'read the files again when they change',
    '--register PATTERN': "start in the first matching account's register",
    '--change': 'changes in the period, instead of ending balances',
    '--theme NAME': 'default, terminal or greenterm',
    '--flat -l': shape['--flat -l'],
    '--tree -t': shape['--tree -t'],
  }),
};

export type HledgerCommand = keyof typeof commands;

export function hledgerHelp(name?: HledgerCommand): string {
  const row = (usage: string, help: string): string => `  ${usage.padEnd(36)} ${help}\n`;
  const rows = (options: OptionSpec[]): string =>
    options
      .map(({ spellings, argument = '', help }) =>
        row(`${spellings.slice(0, 2).join(', ')} ${argument}`, help),
      )
      .join('');
  const list = Object.entries(commands).map(([key, { aliases, help }]) =>
    row([key, ...aliases].join(', '), help),
  );
  return [
    `Usage: counterfoil hledger ${name ?? 'COMMAND'} (-f FILE | --book NAME) [options] [query]\n\n`,
    name === undefined
      ? `Commands:\n${list.join('')}`
      : `Shows ${commands[name].help}.\n\n${rows(commands[name].options)}`,
    `\nOptions of every command:\n${rows(generalOptions)}`,
  ].join('');
}
