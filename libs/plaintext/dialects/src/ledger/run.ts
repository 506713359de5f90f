import { InputError } from '@counterfoil/text';
import type { ReportInput } from '../host';
import { accountsText } from './balance-text';
import { scopeOf, type LedgerCommand, type LedgerCommandLine } from './command-line';
import { convertText } from './convert';
import { draftText } from './draft';
import { lispText, xmlText } from './markup-text';
import { evalText, explanationText, generatedText, periodText, templateText } from './pre-commands';
import { priceMapText, pricesText } from './prices-text';
import { printText } from './print-text';
import { registerText } from './register-text';
import { Request } from './request';
import { selectText } from './select-text';
import { namesText, statsText } from './summaries';

const commands: Record<LedgerCommand, (request: Request) => AsyncIterable<string> | string> = {
  ...{
    balance: accountsText,
    budget: accountsText,
    cleared: accountsText,
    register: registerText,
    csv: registerText,
  },
  ...{ print: printText, equity: printText, xml: xmlText, emacs: lispText, select: selectText },
  ...{ prices: pricesText, pricedb: pricesText, pricemap: priceMapText, stats: statsText },
  ...{ accounts: namesText, payees: namesText, commodities: namesText, tags: namesText },
  ...{
    xact: draftText,
    convert: convertText,
    eval: evalText,
    period: periodText,
    template: templateText,
    generate: generatedText,
  },
  ...{ parse: explanationText, query: explanationText, format: explanationText },
  source: () => '',
  echo: ({ words }) => `${words.join(' ')}\n`,
};

/** The text that Ledger would print, in pieces. */
export async function* runLedger(line: LedgerCommandLine, input: ReportInput): AsyncIterable<string> {
  if (line.command === undefined) throw new InputError('name a command, such as balance or register');
  const request = new Request(line, input);
  if (request.has('options'))
    yield request.options.map(([name, value]) => `--${name}${value && ` = ${value}`}\n`).join('');
  const text = commands[line.command](request);
  if (typeof text === 'string') yield text;
  else yield* text;
}

/** Refuses a command line that would touch a file or run a program. */
export function forServer(line: LedgerCommandLine): LedgerCommandLine {
  const { command, options, words } = line;
  const local = options.find((option) => scopeOf(option) !== 'report');
  if (local !== undefined && scopeOf(local) === 'caller')
    throw new InputError(`the option --${local[0]} cannot be used on a server`);
  if (local !== undefined)
    throw new InputError(
      `--${local[0]} is about reading a journal; for a book, import with --option ${local[0]}`,
    );
  if (command === 'convert' || (command === 'source' && words.length > 0))
    throw new InputError(`${command} reads a file, so it works with -f and not on a server`);
  return line;
}
