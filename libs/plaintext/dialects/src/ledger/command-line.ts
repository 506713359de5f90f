import type { Option } from '@counterfoil/journal';
import { InputError, quoted } from '@counterfoil/text';
import { optionSpelled, type OptionScope } from './options';

export const commandHelp = {
  balance: 'account balances',
  register: 'postings with a running total',
  budget: 'actual against budgeted',
  cleared: 'balances beside their cleared part',
  print: 'transactions as a journal',
  equity: 'balances as an opening transaction',
  csv: 'postings as CSV',
  xml: 'postings as XML',
  emacs: 'postings as Lisp',
  prices: 'the price history',
  pricedb: 'the same as P lines',
  pricemap: 'which commodities have prices in which, for Graphviz',
  accounts: 'the accounts in use',
  payees: 'the payees',
  commodities: 'the commodities',
  tags: 'the tags',
  stats: 'a summary',
  select: 'columns that you choose: select date, amount from posts where …',
  xact: 'a new transaction modelled on an earlier one',
  convert: 'a CSV file as transactions',
  source: 'check a journal, and print nothing',
  echo: 'print the arguments',
  eval: 'the value of an expression',
  parse: 'how an expression is read',
  query: 'how a query is read',
  format: 'how a format is read',
  period: 'how a period is read',
  template: 'how the arguments of xact are read',
  generate: 'random transactions',
};

export type LedgerCommand = keyof typeof commandHelp;

const preCommands: LedgerCommand[] = ['eval', 'parse', 'query', 'format', 'period', 'template', 'generate'];
const synonyms = new Map<string, LedgerCommand>(
  Object.entries({
    ...{
      bal: 'balance',
      b: 'balance',
      reg: 'register',
      r: 'register',
      p: 'print',
      lisp: 'emacs',
      pricesdb: 'pricedb',
    },
    ...{ stat: 'stats', entry: 'xact', draft: 'xact', expr: 'parse', args: 'query' },
  } as const),
);

export interface LedgerCommandLine {
  command?: LedgerCommand;
  /** By their main names, in the order given. */
  options: Option[];
  words: string[];
}

/** Options may stand anywhere. The first other word is the command, and the rest are its arguments. */
export function parseLedgerCommandLine(args: readonly string[]): LedgerCommandLine {
  const rest = [...args];
  const words: string[] = [];
  const options: Option[] = [];
  const add = (spelling: string, attached?: string): void => {
    const { name, argument } = optionSpelled(spelling) ?? refuseOption(spelling);
    if (argument === undefined && attached !== undefined)
      throw new InputError(`the option ${spelling} takes no argument`);
    const value = argument === undefined ? '' : (attached ?? rest.shift());
    if (value === undefined) throw new InputError(`the option ${spelling} needs an argument`);
    options.push([name, value]);
  };
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    const equals = arg.indexOf('=');
    if (arg === '--') words.push(...rest.splice(0));
    else if (arg.startsWith('--'))
      add(equals < 0 ? arg : arg.slice(0, equals), equals < 0 ? undefined : arg.slice(equals + 1));
    else if (/^-./.test(arg)) for (const letter of arg.slice(1)) add(`-${letter}`);
    else words.push(arg);
  }
  const word = words.shift();
  return { command: word === undefined ? undefined : commandNamed(word), options, words };
}

/** An option from an init file or a journal, under its main name. */
export function knownOption([written, value]: Option): Option {
  return [(optionSpelled(`--${written}`) ?? refuseOption(`--${written}`)).name, value];
}

export function valuesOf({ options }: Pick<LedgerCommandLine, 'options'>, wanted: string): string[] {
  return options.filter(([name]) => name === wanted).map(([, value]) => value);
}

export function scopeOf([name]: Option): OptionScope | undefined {
  return optionSpelled(`--${name}`)?.scope;
}

export function needsBooks(command: LedgerCommand | undefined): boolean {
  return command === undefined || !preCommands.includes(command);
}

/** The same report as arguments for a server, without the options that its caller acts on. */
export function reportArguments({ command, options, words }: LedgerCommandLine): string[] {
  const written = options
    .filter((option) => scopeOf(option) !== 'caller')
    .map(([name, value]) =>
      optionSpelled(`--${name}`)?.argument === undefined ? `--${name}` : `--${name}=${value}`,
    );
  return [...written, '--', ...(command === undefined ? [] : [command]), ...words];
}

function commandNamed(word: string): LedgerCommand {
  const command = Object.hasOwn(commandHelp, word) ? (word as LedgerCommand) : synonyms.get(word);
  if (command !== undefined) return command;
  if (word === 'python' || word === 'server')
    throw new InputError(`${quoted(word)} needs Python, whose place the library takes here`);
  throw new InputError(`there is no command ${quoted(word)}; --help lists them`);
}

function refuseOption(spelling: string): never {
  throw new InputError(`the option ${spelling} is not supported; --help lists those that are`);
}
