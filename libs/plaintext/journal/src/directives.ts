import { earliestBookDate, isTimeOfDay, parseDate, type IsoDate } from '@counterfoil/calendar';
import type { Dialect } from '@counterfoil/ledger';
import { unquoteCommodity, type Amount, type Price } from '@counterfoil/money';
import { InputError, quoted } from '@counterfoil/text';
import { splitAlias } from './accounts';
import { define, enforce, parseStatement } from './checks';
import { scanComment } from './comments';
import type { Application, Context } from './context';
import {
  checkedExpression,
  declareAccount,
  declareCommodity,
  declarePayee,
  declareSample,
  declareTag,
} from './declarations';
import type { Line } from './lines';
import { parseWholeAmount } from './posting-syntax';
import { LineError } from './problems';
import { applyOption, parseOptionLine } from './settings';
import { splitComment } from './transaction-syntax';

interface Directive {
  run(argument: string, body: Line[], context: Context): void;
  /** The one dialect that has it. */
  only?: Dialect;
  hasBody?: true;
}

const python: Directive = {
  run() {
    throw new InputError(
      'a journal cannot run Python; a program can register its own functions through the library instead',
    );
  },
};
const definition: Directive = { run: (argument, _, context) => define(argument, context), only: 'ledger' };
const statement = (keyword: string): Directive => ({
  run: (argument, _, context) =>
    enforce(parseStatement(`${keyword} ${argument}`, context), { environment: context.environment }, context),
  only: 'ledger',
});

const directives = new Map<string, Directive>(
  Object.entries({
    account: { run: declareAccount, hasBody: true },
    commodity: { run: declareCommodity, hasBody: true },
    payee: { run: declarePayee, hasBody: true },
    tag: { run: declareTag, hasBody: true },
    alias: { run: addAlias },
    apply: { run: apply },
    end: { run: end },
    year: { run: setYear },
    Y: { run: setYear },
    D: { run: setDefaultCommodity },
    C: { run: relateUnits, only: 'ledger' },
    N: { run: (symbol, _, { commodities }) => void commodities.unquoted.add(unquoteCommodity(symbol)) },
    'decimal-mark': { run: setDecimalMark, only: 'hledger' },
    bucket: { run: setBucket, only: 'ledger' },
    A: { run: setBucket, only: 'ledger' },
    ...{ define: definition, def: definition, expr: definition, eval: definition },
    ...{ assert: statement('assert'), check: statement('check') },
    value: {
      run: (text, _, context) => void (context.settings.valuation = checkedExpression(text, context)),
      only: 'ledger',
    },
    ...{ python, import: python },
  } satisfies Record<string, Directive>),
);

export function splitDirective(text: string): [keyword: string, argument: string] {
  const match = /^[!@]?([PY](?=\d)|\S+)\s*(.*)/.exec(text);
  return [match?.[1] ?? '', match?.[2] ?? ''];
}

export function runDirective(keyword: string, argument: string, body: Line[], context: Context): void {
  context.commodities.forgetFamiliar();
  if (context.dialect === 'hledger' && isLedgersAlone(keyword, argument)) {
    context.passOverLedgerSyntax(`the directive ${quoted(keyword === 'apply' ? 'apply fixed' : keyword)}`);
    return keyword === 'python' ? undefined : expectNoBody(body);
  }
  const directive = directives.get(keyword);
  if (directive === undefined) return skipUnknown(keyword, argument, body, context);
  if (directive.only !== undefined && directive.only !== context.dialect) {
    throw new InputError(`"${keyword}" is a directive of ${directive.only}, not of ${context.dialect}`);
  }
  if (argument === '' && !['end', 'python'].includes(keyword))
    throw new InputError(`"${keyword}" needs something after it`);
  directive.run(argument, body, context);
  if (!directive.hasBody) expectNoBody(body);
}

/** hledger accepts these, and does nothing with them. */
function isLedgersAlone(keyword: string, argument: string): boolean {
  if (keyword === 'apply') return /^fixed\s/.test(argument);
  return /^(assert|bucket|A|C|capture|check|define|eval|expr|python|value|--.+)$/.test(keyword);
}

export function expectNoBody(body: Line[]): void {
  const stray = body.find((line) => !/^[;#]/.test(line.text));
  if (stray !== undefined) throw new LineError(stray.number, 'this indented line belongs to no transaction');
}

const priceShape = /^(\S+)\s+(?:(\d\d?:\d\d)(:\d\d)?(?:[-+]\d{4})?\s+)?("[^"]+"|\S+)\s+(.+)$/;

/** `P DATE [TIME] COMMODITY PRICE` */
export function parsePrice(argument: string, context: Context): Price {
  const match = priceShape.exec(argument);
  if (match === null) throw new InputError('a price is written as P DATE COMMODITY AMOUNT');
  const { 1: date = '', 2: minutes, 3: seconds = ':00', 4: symbol = '', 5: amount = '' } = match;
  const use = context.dialect === 'ledger' ? 'price' : 'posting';
  const commodity = context.commodities.canonical(unquoteCommodity(symbol));
  const rate =
    context.commodities.scanFamiliar(argument, argument.length - amount.length - 1, use) ??
    parseWholeAmount(amount, context, use);
  const price: Price = { date: '', commodity, price: rate };
  price.date = priceDate(date, price, context);
  context.commodities.mentioned.add(commodity);
  if (minutes === undefined) return price;
  const time = minutes.padStart(5, '0') + seconds;
  if (!isTimeOfDay(time)) throw new InputError(`${quoted(time)} is not a time of day`);
  return context.dialect === 'ledger' ? { ...price, time } : price;
}

/** A rate that has always held is dated in the year 0 or 1. A book has it from its first day, before any entry. */
function priceDate(text: string, { commodity, price }: Price, context: Context): IsoDate {
  if (
    text >= '1400' ||
    context.dialect === 'ledger' ||
    context.settings.isForReport ||
    !/^\d{4}\D/.test(text)
  )
    return context.date(text);
  const [date, pair] = [parseDate(text, 0, '0000-01-01'), `${commodity}\0${price.commodity}`];
  if (date < (context.earlyPrices.get(pair) ?? date))
    throw new InputError('prices from before the year 1400 must stand in the order of their dates');
  context.earlyPrices.set(pair, date);
  return earliestBookDate;
}

/** Ledger passes over a line of prose. One with postings under it is a mistyped transaction. */
function skipUnknown(keyword: string, argument: string, body: Line[], context: Context): void {
  if (keyword.startsWith('-') && context.dialect === 'ledger') {
    const option = parseOptionLine(`${keyword} ${argument}`.trimEnd());
    applyOption(context.settings, option);
    context.preamble.options.push(option);
    return;
  }
  if (context.dialect === 'hledger' || argument === '' || body.some((line) => !line.text.startsWith(';'))) {
    throw new InputError(`${quoted(keyword)} is neither a date nor a directive`);
  }
}

function addAlias(argument: string, _: Line[], context: Context): void {
  const [from, to] = splitAlias(argument);
  // Only hledger renames what is under an account of several parts.
  if (from.startsWith('/') || from.includes(':')) context.noteHledgerSyntax(from.startsWith('/'));
  context.accounts.addAlias(from, context.dialect === 'ledger' ? context.accounts.underParents(to) : to);
}

function apply(argument: string, body: Line[], context: Context): void {
  const [what, text] = splitDirective(argument);
  const open = (application: Application): void => {
    context.applications = [...context.applications, application];
  };
  if (what === 'account') {
    open({ type: 'account' });
    context.accounts.pushParent(
      context.dialect === 'ledger' ? text : splitComment(text, /(?:\t|\s\s)\s*;/)[0],
    );
  } else if (what === 'year') {
    if (context.dialect === 'ledger') open({ type: 'year', previous: context.year });
    setYear(text, body, context);
  } else if (what === 'tag' && context.dialect === 'hledger') return;
  else if (what === 'tag') {
    const { tags } = scanComment(text.includes(':') ? text : `:${text}:`, 'ledger');
    open({ type: 'tag', tags: Object.fromEntries(tags) });
  } else if ((what === 'fixed' || what === 'rate') && context.dialect === 'ledger') {
    const [symbol, price] = splitDirective(text);
    open({
      type: 'fixed',
      commodity: unquoteCommodity(symbol),
      price: parseWholeAmount(price, context, 'price'),
    });
  } else throw new InputError(`${context.dialect} cannot apply ${quoted(what)}`);
}

function end(argument: string, _: Line[], context: Context): void {
  if (argument.startsWith('aliases') && context.dialect === 'hledger') return context.accounts.clearAliases();
  if (argument.startsWith('aliases')) context.noteHledgerSyntax(true);
  // hledger keeps the year after "end apply year".
  if (/^(tag|apply\s+(tag|fixed|year))\b/.test(argument) && context.dialect === 'hledger') return;
  const application = context.applications.at(-1);
  if (application === undefined) throw new InputError('this "end" has no "apply" before it');
  const named = /^apply\s+(\w+)/.exec(argument)?.[1]?.replace('rate', 'fixed');
  if (named !== undefined && named !== application.type) {
    throw new InputError(`the directive that is open is "apply ${application.type}"`);
  }
  context.applications = context.applications.slice(0, -1);
  if (application.type === 'account') context.accounts.popParent();
  if (application.type === 'year') context.year = application.previous;
}

function setYear(argument: string, _: Line[], context: Context): void {
  if (!/^\d{4}\s*(;|$)/.test(argument)) throw new InputError(`${quoted(argument)} is not a year`);
  context.year = parseInt(argument, 10);
}

function setDefaultCommodity(argument: string, _: Line[], context: Context): void {
  const [sample] = splitComment(argument, /;/);
  const { commodities } = context;
  if (context.dialect === 'hledger') commodities.forBareNumbers = declareSample(sample, context);
  else {
    commodities.defaultCommodity = writtenAmount(sample, context).commodity;
    context.declared.add(`commodity ${commodities.defaultCommodity}`);
  }
}

function relateUnits(argument: string, _: Line[], context: Context): void {
  const [large, small] = splitComment(argument, /=/);
  if (small === undefined) throw new InputError('a unit conversion is written as C 1.00 Kb = 1024 bytes');
  context.commodities.relate(writtenAmount(large, context), writtenAmount(small, context));
}

function writtenAmount(text: string, context: Context): Amount {
  const written = context.commodities.scanAsWritten(text, 0, 'posting');
  if (written === undefined) throw new InputError(`${quoted(text)} is not an amount`);
  return written.amount;
}

function setDecimalMark(argument: string, _: Line[], context: Context): void {
  const [mark] = splitComment(argument, /;/);
  if (mark !== '.' && mark !== ',') throw new InputError('the decimal mark must be "." or ","');
  context.commodities.decimalMark = mark;
}

function setBucket(argument: string, _: Line[], context: Context): void {
  context.bucket = context.accounts.resolve(argument);
}
