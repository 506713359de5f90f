/** Directives that declare an account, commodity or payee, with their indented sub-directives. */
import type { AccountAttributes, AccountType } from '@counterfoil/ledger';
import { scanAmount, unquoteCommodity, type WrittenAmount } from '@counterfoil/money';
import { InputError, Pattern, quoted } from '@counterfoil/text';
import { annotate, scanComment } from './comments';
import type { Context } from './context';
import type { Line } from './lines';
import { onLine } from './problems';
import { parseRequirement, splitComment } from './transaction-syntax';

const accountTypeByName = new Map<string, AccountType>([
  ['a', 'asset'],
  ['asset', 'asset'],
  ['c', 'cash'],
  ['cash', 'cash'],
  ['l', 'liability'],
  ['liability', 'liability'],
  ['e', 'equity'],
  ['equity', 'equity'],
  ['v', 'conversion'],
  ['conversion', 'conversion'],
  ['r', 'income'],
  ['revenue', 'income'],
  ['x', 'expense'],
  ['expense', 'expense'],
]);

export function declareAccount(argument: string, body: Line[], context: Context): void {
  const [written, comment] = splitComment(argument, /(?:\t|\s\s)\s*;/);
  const [name = '', typeLetter] = written.split(/(?:\t| {2})\s*/);
  const account = context.accounts.resolve(name);
  const attributes = context.accounts.declared.get(account) ?? {};
  context.accounts.declared.set(account, attributes);
  const letterType = accountTypeByName.get(typeLetter?.toLowerCase() ?? '');
  if (letterType !== undefined) attributes.type = letterType;
  if (comment !== undefined) addAccountComment(attributes, comment, context);
  forEachSubdirective(body, (keyword, text, line) => {
    if (line.startsWith(';')) addAccountComment(attributes, line.slice(1).trim(), context);
    else if (keyword === 'note') annotate(attributes, text, []);
    else if (context.dialect === 'hledger') return;
    else if (keyword === 'alias') context.accounts.addAlias(text, account);
    else if (keyword === 'payee') context.accountsByPayee.push([new Pattern(text), account]);
    else if (keyword === 'default') context.bucket = account;
    else if (keyword === 'value') refuseValuation();
    else if (keyword === 'assert') {
      const earlier = context.accountRequirements.get(account) ?? [];
      context.accountRequirements.set(account, [...earlier, ...parseRequirement(line, context)]);
    }
  });
}

export function declareCommodity(argument: string, body: Line[], context: Context): void {
  const { commodities, dialect } = context;
  const [written] = splitComment(argument, /\s;/);
  const hasSample = /\d/.test(written.replace(/"[^"]*"/, ''));
  if (hasSample && dialect === 'ledger') context.sawHledgerSyntax = true;
  const commodity =
    hasSample && dialect === 'hledger' ? declareSample(written, context) : unquoteCommodity(written);
  forEachSubdirective(body, (keyword, text) => {
    if (keyword === 'format') {
      const sampled = declareSample(splitComment(text, /\s;/)[0], context);
      if (sampled !== commodity)
        throw new InputError(`the format is for ${quoted(sampled)}, not ${quoted(commodity)}`);
    } else if (dialect === 'hledger') return;
    else if (keyword === 'alias') commodities.declareAlias(unquoteCommodity(text), commodity);
    else if (keyword === 'default') commodities.defaultCommodity = commodity;
    else if (keyword === 'value') refuseValuation();
  });
}

export function declarePayee(argument: string, body: Line[], context: Context): void {
  forEachSubdirective(context.dialect === 'ledger' ? body : [], (keyword, text) => {
    if (keyword === 'alias') context.payeeAliases.push([new Pattern(text), argument]);
  });
}

/** Fixes a commodity's style from a sample amount, and returns the commodity. */
export function declareSample(text: string, context: Context): string {
  const { amount, style } = scanSample(text, context);
  context.commodities.declareStyle(amount.commodity, style);
  return amount.commodity;
}

export function refuseValuation(): never {
  throw new InputError('a valuation expression is not supported; give prices with P directives');
}

function scanSample(text: string, { dialect, commodities }: Context): WrittenAmount {
  const written = scanAmount(text, 0, { dialect, decimalMarkOf: () => commodities.decimalMark });
  if (written?.end !== text.length)
    throw new InputError(`${quoted(text)} is not a sample amount such as 1,000.00 USD`);
  if (dialect === 'hledger' && !/\d[.,]/.test(text)) {
    throw new InputError('a sample amount needs a decimal mark, as in 1000.00 or 1000.');
  }
  return written;
}

function addAccountComment(attributes: AccountAttributes, text: string, context: Context): void {
  const { tags } = scanComment(text, 'hledger');
  annotate(attributes, text, tags);
  const written = tags.find(([name]) => name.toLowerCase() === 'type')?.[1];
  if (written === undefined) return;
  const type = accountTypeByName.get(written.toLowerCase());
  if (type !== undefined) attributes.type = type;
  else if (context.dialect === 'hledger') {
    throw new InputError(`${quoted(written)} is not an account type; use A, L, E, R, X, C or V`);
  }
}

function forEachSubdirective(
  body: Line[],
  handle: (keyword: string, text: string, line: string) => void,
): void {
  for (const line of body) {
    const [, keyword = '', text = ''] = /^(\S+)\s*(.*)/.exec(line.text) ?? [];
    onLine(line, () => handle(keyword, text, line.text));
  }
}
