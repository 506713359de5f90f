/** What surrounds a report: the init file, the environment, and the journal that they name. */
import { addDays, parseLooseDate, secondsOf } from '@counterfoil/calendar';
import {
  filesInMemory,
  parseOptionLine,
  readJournal,
  SourceText,
  type Journal,
  type JournalFiles,
  type Option,
} from '@counterfoil/journal';
import { dialects, type Dialect } from '@counterfoil/ledger';
import { formatCommodity } from '@counterfoil/money';
import { JournalSource } from '@counterfoil/reports';
import { InputError, quoted } from '@counterfoil/text';
import type { Host, ReportInput } from '../host';
import { knownOption, needsBooks, scopeOf, valuesOf, type LedgerCommandLine } from './command-line';
import { optionSpelled } from './options';

const oldVariables = {
  LEDGER: 'file',
  LEDGER_INIT: 'init-file',
  PRICE_HIST: 'price-db',
  PRICE_EXP: 'price-exp',
};
const minutesInDay = 1_440;

/** Puts the options of the init file, and then of LEDGER_ variables, before those given. */
export function withDefaults(line: LedgerCommandLine, host: Host): LedgerCommandLine {
  if (valuesOf(line, 'args-only').length > 0) return line;
  const fromEnvironment = Object.entries(host.env).flatMap(([variable, value]): Option[] => {
    const written =
      Object.entries(oldVariables).find(([old]) => old === variable)?.[1] ??
      /^LEDGER_(.+)/.exec(variable)?.[1]?.toLowerCase();
    const spec = written === undefined ? undefined : optionSpelled(`--${written}`);
    return spec && value ? [[spec.name, spec.argument === undefined ? '' : value]] : [];
  });
  const named = valuesOf({ options: [...fromEnvironment, ...line.options] }, 'init-file').at(-1);
  const layers = [needsBooks(line.command) ? initOptions(named, host) : [], fromEnvironment, line.options];
  const namesInput = (options: Option[]): boolean =>
    options.some(([name]) => name === 'file' || name === 'book');
  const deciding = layers.findLast(namesInput);
  const isForBook = deciding?.some(([name]) => name === 'book');
  const isKept = (option: Option, layer: Option[]): boolean =>
    layer === line.options ||
    (namesInput([option])
      ? layer === deciding
      : !(isForBook && (scopeOf(option) === 'file' || option[0] === 'price-db')));
  return { ...line, options: layers.flatMap((layer) => layer.filter((option) => isKept(option, layer))) };
}

function initOptions(named: string | undefined, host: Host): Option[] {
  const files = host.files();
  const configuration = host.env['XDG_CONFIG_HOME'] || '~/.config';
  const path =
    named ??
    [`${configuration}/ledger/ledgerrc`, '~/.ledgerrc', '.ledgerrc'].find(
      (candidate) => files.read(candidate) !== undefined,
    );
  if (path === undefined) return [];
  const text = files.read(path);
  if (text === undefined) throw new InputError(`there is no init file ${quoted(path)}`);
  return text.split(/\r\n?|\n/).flatMap((line, index): Option[] => {
    if (/^\s*([;#*|]|$)/.test(line)) return [];
    try {
      if (!line.startsWith('--'))
        throw new InputError('an init file holds only options, one on a line, each starting with --');
      return [knownOption(parseOptionLine(line.trimEnd()))];
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${path}:${index + 1}: ${error.message}`) : error;
    }
  });
}

/** Without `usualDialect` or `--dialect`, the journal is read by the dialect that accepts it. */
export async function loadInput(
  line: LedgerCommandLine,
  host: Host,
  usualDialect?: Dialect,
): Promise<ReportInput> {
  const last = (name: string): string | undefined => valuesOf(line, name).at(-1);
  const disk = host.files(last('encoding'));
  const roots = needsBooks(line.command) ? rootsOf(line, disk) : [];
  const usualPrices =
    needsBooks(line.command) && last('args-only') === undefined && disk.read('~/.pricedb') !== undefined
      ? '~/.pricedb'
      : undefined;
  const priceFile = last('price-db') ?? usualPrices;
  const wanted = last('dialect') ?? usualDialect;
  const dialect = dialects.find((name) => name === wanted);
  if (dialect !== wanted) throw new InputError('--dialect takes ledger or hledger');
  const now = host.now();
  const pretended = last('now');
  const clock =
    pretended === undefined
      ? now
      : { date: parseLooseDate(pretended, { today: now.date, weekStart: 0 }), time: '00:00:00' };

  const read = (quotes: string): Journal => {
    const extra = filesInMemory(new Map([['<quotes>', quotes]]));
    const files: JournalFiles = { ...disk, read: (path) => extra.read(path) ?? disk.read(path) };
    const prices =
      priceFile !== undefined && (last('download') === undefined || disk.read(priceFile) !== undefined)
        ? [priceFile]
        : [];
    return readJournal({
      files,
      roots: [...prices, ...roots, '<quotes>'],
      dialect,
      today: clock.date,
      time: clock.time,
      options: line.options,
      resolve: host.resolve,
    });
  };
  let journal = read('');
  const quotes = last('download') === undefined ? '' : await fetchQuotes(journal, line, host);
  if (quotes !== '') journal = read(quotes);
  if (quotes !== '' && priceFile !== undefined) host.appendFile?.(priceFile, quotes);
  for (const { file, line: number, cause } of journal.warnings) host.warn(`${file}:${number}: ${cause}`);
  const source = JournalSource.of(journal);
  return { source, file: { source, text: new SourceText(disk), host }, now };
}

function rootsOf(line: LedgerCommandLine, files: JournalFiles): string[] {
  const roots = [...valuesOf(line, 'file'), ...(line.command === 'source' ? line.words : [])];
  if (roots.length > 0) return roots.map((path) => (path === '/dev/stdin' ? '-' : path));
  if (files.read('~/.ledger') !== undefined) return ['~/.ledger'];
  throw new InputError('name a journal with -f FILE or a book with --book NAME');
}

/** P lines for the commodities whose last price is older than `--price-exp`. Nothing runs unless the user named it. */
async function fetchQuotes(journal: Journal, line: LedgerCommandLine, host: Host): Promise<string> {
  const command = valuesOf(line, 'getquote').at(-1);
  if (command === undefined || host.fetchQuote === undefined)
    throw new InputError('--download needs a quote command; name it with --getquote');
  const minutes = Number(valuesOf(line, 'price-exp').at(-1) ?? minutesInDay);
  if (!(minutes >= 0)) throw new InputError('--price-exp takes a number of minutes');
  const { date, time } = host.now();
  const prices = await JournalSource.of(journal).latestPrices(addDays(date, 1));
  const isFresh = (price: (typeof prices)[number]): boolean =>
    secondsOf(date, time) - secondsOf(price.date, price.time ?? '00:00:00') < minutes * 60;
  const skipped = new Set([
    '',
    's',
    'm',
    'h',
    ...prices.flatMap((price) => [price.price.commodity, ...(isFresh(price) ? [price.commodity] : [])]),
  ]);
  let quotes = '';
  for (const [commodity, { noMarket }] of journal.commodities) {
    if (noMarket || skipped.has(commodity)) continue;
    const [answer = ''] = (await host.fetchQuote(command, commodity)).trim().split('\n');
    if (answer !== '') quotes += `P ${answer.replace(/^P\s+/, '')}\n`;
    else host.warn(`${command} gave no quote for ${formatCommodity(commodity)}`);
  }
  return quotes;
}
