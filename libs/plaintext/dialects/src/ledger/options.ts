/**
 * `caller`: whoever runs the report acts on it, so a server refuses it. `file`: it changes how a journal is
 * read, which for a book was settled by the import. `report`: it works anywhere.
 */
export type OptionScope = 'caller' | 'file' | 'report';

export interface OptionSpec {
  name: string;
  /** Its other spellings, with their dashes. */
  aliases: string[];
  /** What its argument is called, if it takes one. */
  argument?: string;
  scope: OptionScope;
  help: string;
}

/** Each row is the spellings and the argument, then what the option does. */
const groups: [title: string, OptionScope, rows: Record<string, string>][] = [
  [
    'Input and output',
    'caller',
    {
      '--file -f FILE': 'read this journal, or standard input for "-"; may be repeated',
      '--book NAME': 'ask the server about this book instead',
      '--as-of WHEN': 'the book as it was at a position or a time of recording',
      '--dialect NAME': 'read the journal as ledger or hledger does',
      '--encoding NAME': 'the encoding of a journal that is not Unicode',
      '--price-db FILE': 'read prices from this file first',
      '--init-file -i FILE': 'read options from this file instead of ~/.ledgerrc',
      '--args-only': 'ignore the init file and LEDGER_ variables',
      '--download -Q': 'fetch missing quotes with the command in --getquote',
      '--getquote COMMAND': 'a program that is given a commodity and prints its P line',
      '--price-exp --leeway -Z MINUTES': 'how old a quote may be before --download fetches it',
      '--script FILE': 'run the commands in this file',
      '--output -o FILE': 'write the report to this file',
      '--pager COMMAND': 'page through this program on a terminal',
      '--no-pager': 'do not page',
      '--force-pager': 'page even if the output is no terminal',
      '--help -h': 'show this text',
      '--version': 'show the version',
    },
  ],
  [
    'Reading a journal',
    'file',
    {
      '--strict': 'warn of undeclared accounts, commodities and tags',
      '--pedantic': 'refuse them',
      '--check-payees': 'the same for payees',
      '--permissive': 'skip balance assertions',
      '--no-aliases': 'ignore alias directives',
      '--recursive-aliases': 'apply aliases to their own results',
      '--day-break': 'split timelog sessions at midnight',
      '--value-expr EXPR': 'value every commodity by this expression',
    },
  ],
  [
    'Choosing postings',
    'report',
    {
      '--begin -b DATE': 'on or after the date',
      '--end -e DATE': 'before the date',
      '--period -p PERIOD': 'dates and an interval, such as "monthly in 2026"',
      '--current -c': 'up to today',
      '--now DATE': 'take this date for today',
      '--cleared -C': 'cleared',
      '--uncleared -U': 'not cleared',
      '--pending': 'pending',
      '--real -R': 'not virtual',
      '--actual -L': 'not automated',
      '--limit -l EXPR': 'for which the expression holds',
      '--only EXPR': 'the same, after grouping',
      '--display -d EXPR': 'show only such lines, but total them all',
      '--related -r': 'the other side of each matching posting',
      '--related-all': 'both sides',
      '--aux-date --effective': 'go by auxiliary dates',
      '--primary-date --actual-dates': 'go by primary dates',
      '--budget': 'budgeted accounts, set against their budget',
      '--add-budget': 'the same, with the other accounts too',
      '--unbudgeted': 'accounts without a budget',
      '--forecast-while --forecast EXPR': 'continue periodic transactions while the expression holds',
      '--forecast-years N': 'for at most this long; 5 by default',
      '--inject TAGS': 'count amounts in these tags as postings',
      '--empty -E': 'show lines at zero',
      '--head --first N': 'the first N transactions',
      '--tail --last N': 'the last N',
    },
  ],
  [
    'Grouping and sorting',
    'report',
    {
      '--daily -D': 'a line for each account and day',
      '--weekly -W': 'by week',
      '--monthly -M': 'by month',
      '--quarterly': 'by quarter',
      '--yearly -Y': 'by year',
      '--start-of-week DAY': 'the day that weeks begin on',
      '--align-intervals': "count periods from the period's beginning",
      '--exact': "show a period's first and last posting dates",
      '--by-payee -P': 'by payee',
      '--dow --days-of-week': 'by day of the week',
      '--subtotal -s': 'all together',
      '--equity': 'as opening balances',
      '--collapse -n': 'one line a transaction, or only top accounts',
      '--collapse-if-zero': 'the same, if it sums to zero',
      '--depth N': 'accounts down to this depth',
      '--group-by EXPR': 'a report for each value of the expression',
      '--pivot TAG': "put accounts under a tag's value",
      '--account EXPR': "put accounts under the expression's value",
      '--master-account NAME': 'put all accounts under this one',
      '--payee EXPR': 'take the payee from the expression',
      '--date EXPR': 'take the date from the expression',
      '--sort -S EXPR': 'sort by the expression',
      '--sort-all EXPR': 'the same, across periods',
      '--sort-xacts --period-sort EXPR': 'the same, within each transaction or period',
      '--anon': 'hide names',
    },
  ],
  [
    'Amounts',
    'report',
    {
      '--quantity -O': 'as they are',
      '--basis --cost -B': 'at cost',
      '--price -I': "at their lots' prices",
      '--market --value -V': 'at market value',
      '--exchange -X COMMODITIES': 'at market value in these commodities',
      '--historical -H': 'at their market value when they were posted',
      '--immediate': 'with --market, convert each posting on its own day',
      '--gain --change -G': 'market value less cost',
      '--revalued': 'add lines for changes in value',
      '--no-revalued': 'leave those out',
      '--revalued-only': 'show only those',
      '--revalued-total EXPR': 'the total whose changes they show',
      '--no-rounding': 'leave out the lines that make up for rounding',
      '--unrealized': 'book changes in value to equity',
      '--unrealized-gains ACCOUNT': 'the account for gains',
      '--unrealized-losses ACCOUNT': 'the account for losses',
      '--average -A': 'a running average',
      '--deviation': 'the amount less the total',
      '--percent -%': "as a share of the parent account's total",
      '--invert': 'with the other sign',
      '--dc': 'in debit and credit columns',
      '--amount -t EXPR': 'count the expression instead',
      '--total -T EXPR': 'take the expression for the total',
      '--display-amount EXPR': 'show the expression for the amount',
      '--display-total EXPR': 'show the expression for the total',
      '--lots': 'tell lots apart',
      '--lot-prices': 'by price',
      '--lot-dates': 'by date',
      '--lot-notes --lot-tags': 'by note',
      '--lots-actual': 'by what was written',
      '--average-lot-prices': 'with their average price',
      '--unround': 'with all their decimals',
      '--base': 'in their smallest unit',
      '--time-colon': 'times as 2:15h',
      '--decimal-comma': 'read and write a comma as the decimal mark',
    },
  ],
  [
    'Layout',
    'report',
    {
      '--format -F FORMAT': 'lay out each line by this format',
      ...Object.fromEntries(
        ['balance', 'budget', 'cleared', 'csv', 'pricedb', 'prices', 'register'].map((name) => [
          `--${name}-format FORMAT`,
          `the same for ${name} only`,
        ]),
      ),
      '--amount-data -j': 'only dates and amounts',
      '--total-data -J': 'only dates and totals',
      '--plot-amount-format FORMAT': 'the format of --amount-data',
      '--plot-total-format FORMAT': 'the format of --total-data',
      '--group-title-format FORMAT': "the format of a group's title",
      '--no-titles': 'leave titles out',
      '--prepend-format FORMAT': 'put this before each line',
      '--prepend-width N': 'in a column this wide',
      '--meta TAG': "put a tag's value before each line",
      '--date-format -y FORMAT': 'write dates by this strftime format',
      '--datetime-format FORMAT': 'the same for times',
      '--lisp-date-format FORMAT': 'write the dates of emacs by this format, or as seconds or epoch',
      '--input-date-format FORMAT': 'read dates by this format',
      '--flat': 'full account names instead of a tree',
      '--no-total': 'leave out the total',
      '--time-report': 'add the first check-in and last check-out',
      '--columns N': 'the width of a register',
      '--wide -w': 'the same as --columns 132',
      ...Object.fromEntries(
        ['date', 'payee', 'account', 'amount', 'total', 'meta'].map((name) => [
          `--${name}-width N`,
          `the width of the ${name} column`,
        ]),
      ),
      '--abbrev-len N': "how short a parent account's name may get",
      '--truncate STYLE': 'cut long text: leading, middle or trailing',
      '--bold-if EXPR': 'embolden lines for which the expression holds',
      '--color --ansi': 'use colour on a terminal',
      '--force-color': 'use it anywhere',
      '--no-color': 'do not',
      '--count': 'count postings in accounts, payees, commodities and tags',
      '--values': 'list tags with their values',
      '--raw': 'print transactions as they were written',
      '--generated': 'print automated and inferred postings too',
      '--auto-match': 'let convert guess accounts from payees',
      '--rich-data --detail': 'let convert add the row and its UUID',
      '--seed N': 'the seed of generate',
      '--options': 'list the options in effect first',
      '--explicit --verbose -v --verify': 'accepted; they change nothing in a report',
    },
  ],
];

export const optionGroups: [title: string, OptionSpec[]][] = groups.map(([title, scope, rows]) => [
  title,
  Object.entries(rows).map(([usage, help]) => {
    const [first = '', ...rest] = usage.split(' ');
    return {
      name: first.slice(2),
      aliases: rest.filter((word) => word.startsWith('-')),
      argument: rest.find((word) => !word.startsWith('-')),
      scope,
      help,
    };
  }),
]);

const bySpelling = new Map(
  optionGroups.flatMap(([, specs]) =>
    specs.flatMap((spec) => [`--${spec.name}`, ...spec.aliases].map((spelling) => [spelling, spec] as const)),
  ),
);

/** `spelling` has its dashes. */
export function optionSpelled(spelling: string): OptionSpec | undefined {
  return bySpelling.get(spelling.replaceAll('_', '-'));
}
