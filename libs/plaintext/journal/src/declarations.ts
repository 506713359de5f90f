/** Directives that declare an account, commodity or payee, with their indented sub-directives. */
import { parseExpression } from '@counterfoil/expressions';
import type { AccountAttributes, AccountType } from '@counterfoil/ledger';
import { scanAmount, unquoteCommodity, type WrittenAmount } from '@counterfoil/money';
import { InputError, Pattern, quoted } from '@counterfoil/text';
import { define, parseStatement } from './checks';
import { annotate, scanComment } from './comments';
import type { Context } from './context';
import type { Line } from './lines';
import { onLine } from './problems';
import { splitComment } from './transaction-syntax';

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
  ['g', 'income'],
  ['gain', 'income'],
  ['x', 'expense'],
  ['expense', 'expense'],
]);

export function declareAccount(argument: string, body: Line[], context: Context): void {
  const [written, comment] = splitComment(argument, /(?:\t|\s\s)\s*;/);
  const [name = '', typeLetter] = written.split(/(?:\t| {2})\s*/);
  const account = context.accounts.resolve(name);
  const attributes = context.accounts.declared.get(account) ?? {};
  context.accounts.declared.set(account, attributes);
  declare('account', account, context);
  const letterType = accountTypeByName.get(typeLetter?.toLowerCase() ?? '');
  if (letterType !== undefined) attributes.type = letterType;
  else if (typeLetter !== undefined && context.dialect === 'hledger')
    throw new InputError(`${quoted(typeLetter)} is unexpected after the account's name`);
  if (comment !== undefined) addAccountComment(attributes, comment, context);
  forEachSubdirective(body, (keyword, text, line) => {
    if (line.startsWith(';')) addAccountComment(attributes, line.slice(1).trim(), context);
    else if (keyword === 'note') annotate(attributes, ` ${text}`, []);
    else if (context.dialect === 'hledger') passOver(keyword, ['alias', 'payee', 'default'], context);
    else if (keyword === 'account') declareAccount(`${name}:${text}`, [], context);
    else if (keyword === 'alias') context.accounts.addAlias(text, account);
    else if (keyword === 'payee') context.accountsByPayee.push([new Pattern(text), account]);
    else if (keyword === 'default') context.bucket = account;
    else if (keyword === 'value')
      context.valuations.set(`account ${account}`, checkedExpression(text, context));
    else if (keyword === 'eval' || keyword === 'expr') define(text, context);
    else addRequirement(`account ${account}`, line, context);
  });
}

export function declareTag(argument: string, body: Line[], context: Context): void {
  context.declared.add(`tag ${argument}`);
  const [name = ''] = argument.split(/\s/);
  if (context.dialect === 'hledger' && !context.preamble.tags.includes(name))
    context.preamble.tags.push(name);
  forEachSubdirective(context.dialect === 'ledger' ? body : [], (_keyword, _text, line) =>
    addRequirement(`tag ${argument}`, line, context),
  );
}

export function declareCommodity(argument: string, body: Line[], context: Context): void {
  const { commodities, dialect } = context;
  const [written, comment] = splitComment(argument, /\s;/);
  const hasSample = /\d/.test(written.replace(/"[^"]*"/, ''));
  // Ledger takes no notice of the sample, so it would read 1.000 as one where a comma is the decimal mark.
  if (hasSample && dialect === 'ledger') context.noteHledgerSyntax(/,\d*[^\d.,]*$/.test(written));
  const commodity =
    hasSample && dialect === 'hledger' ? declareSample(written, context) : unquoteCommodity(written);
  declare('commodity', commodity, context);
  if (dialect === 'hledger') commodities.mentioned.add(commodity);
  const addTags = (text: string): void => {
    const { tags } = scanComment(text, 'hledger');
    if (dialect === 'hledger' && tags.length > 0)
      commodities.tags.set(commodity, { ...commodities.tags.get(commodity), ...Object.fromEntries(tags) });
  };
  addTags(comment ?? '');
  forEachSubdirective(body, (keyword, text, line) => {
    if (line.startsWith(';')) addTags(line.slice(1));
    if (dialect === 'hledger' && !keyword.startsWith(';') && (hasSample || keyword !== 'format'))
      throw new InputError(
        'only a "format" can stand under a commodity, and only under one that has no sample amount',
      );
    if (keyword === 'format') {
      const sampled = declareSample(splitComment(text, /\s;/)[0], context);
      if (sampled !== commodity)
        throw new InputError(`the format is for ${quoted(sampled)}, not ${quoted(commodity)}`);
    } else if (dialect === 'hledger') return;
    else if (keyword === 'alias') commodities.declareAlias(unquoteCommodity(text), commodity);
    else if (keyword === 'default') commodities.defaultCommodity = commodity;
    else if (keyword === 'nomarket') commodities.unquoted.add(commodity);
    else if (keyword === 'value')
      context.valuations.set(`commodity ${commodity}`, checkedExpression(text, context));
  });
}

export function declarePayee(argument: string, body: Line[], context: Context): void {
  const isLedger = context.dialect === 'ledger';
  declare('payee', isLedger ? argument : splitComment(argument, /;/)[0].replace(/^"(.*)"$/, '$1'), context);
  forEachSubdirective(body, (keyword, text) => {
    if (!isLedger) return passOver(keyword, ['alias', 'uuid'], context);
    if (keyword === 'alias') context.payeeAliases.push([new Pattern(text), argument]);
    if (keyword === 'uuid') context.payeesByUuid.set(text, argument);
  });
}

/** Fixes a commodity's style from a sample amount, and returns the commodity. */
export function declareSample(text: string, context: Context): string {
  const { amount, style } = scanSample(text, context);
  context.commodities.declareStyle(amount.commodity, style);
  return amount.commodity;
}

/** An expression that reports will use is kept as text, once it is known to be one. */
export function checkedExpression(text: string, context: Context): string {
  parseExpression(text, context.syntax('price'));
  return text;
}

function passOver(keyword: string, effective: string[], context: Context): void {
  if (effective.includes(keyword)) context.passOverLedgerSyntax(`the sub-directive ${quoted(keyword)}`);
}

function declare(
  kind: 'account' | 'commodity' | 'payee',
  name: string,
  { declared, preamble }: Context,
): void {
  const list = { account: preamble.accounts, commodity: preamble.commodities, payee: preamble.payees }[kind];
  if (!declared.has(`${kind} ${name}`)) list.push(name);
  declared.add(`${kind} ${name}`);
}

function addRequirement(subject: string, line: string, context: Context): void {
  const added = parseStatement(line, context);
  if (added.length > 0)
    context.requirements.set(subject, [...(context.requirements.get(subject) ?? []), ...added]);
}

function scanSample(text: string, { dialect, commodities, settings }: Context): WrittenAmount {
  const written = scanAmount(text, 0, {
    dialect,
    decimalMarkOf: (commodity) =>
      dialect === 'hledger' && commodity === commodities.forBareNumbers
        ? commodities.decimalMarkOf(commodity)
        : settings.decimalComma
          ? ','
          : commodities.decimalMark,
  });
  if (written?.end !== text.length)
    throw new InputError(`${quoted(text)} is not a sample amount such as 1,000.00 USD`);
  if (dialect === 'hledger' && !new RegExp(`\\d[${written.style.decimalMark}]`).test(text)) {
    throw new InputError('a sample amount needs a decimal mark, as in 1000.00 or 1000.');
  }
  return written;
}

function addAccountComment(attributes: AccountAttributes, text: string, context: Context): void {
  const { tags } = scanComment(text, 'hledger');
  annotate(attributes, ` ${text}`, tags);
  const written = tags.find(([name]) => name.toLowerCase() === 'type')?.[1];
  if (written === undefined) return;
  const type = accountTypeByName.get(written.toLowerCase());
  if (type !== undefined) attributes.type = type;
  else if (context.dialect === 'hledger') {
    throw new InputError(`${quoted(written)} is not an account type; use A, L, E, R, X, C, V or G`);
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
