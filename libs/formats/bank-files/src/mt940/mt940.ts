/** SWIFT statements: MT940, and MT941, MT942 and MT950, which share its fields. */
import { dateOf, dateParts, daysBetween, daysInMonth, isIsoDate, type IsoDate } from '@counterfoil/calendar';
import { isQuantity, isZero, negate, tidy, type Quantity } from '@counterfoil/money';
import { InputError, quoted } from '@counterfoil/text';
import { showsMovements, totalsMismatch, type StatedTotals } from '../stated-totals';
import {
  checkLineCount,
  described,
  plainText,
  refuseIfEmpty,
  type BankFile,
  type BankLine,
  type BankStatement,
} from '../statement';
import { detailsOf, nonSwiftDetails } from './details';
import { fieldsOf, type Field } from './fields';

/** Field 61 with the fields that describe it. */
interface Movement {
  field: Field;
  details: string[];
  nonSwift: string[];
}

interface Message {
  line: number;
  /** By the digits of their tags, and for the two totals by the whole tag. */
  fields: Map<string, Field>;
  movements: Movement[];
}

const detailLinesMax = 100;
const balanceShape = /^([CD]) ?(\d{6}) ?([A-Z]{3})? *(\d[\d,.]*)$/i;
/** Value date, booking day, direction, a letter of the currency, amount, type of transaction, references. */
const movementShape = /^(\d{6})(\d{4}| {4})?([RE]?[CD])[A-Z]? *(\d[\d,.]*|,\d+)(?:[A-Z].{0,3}(.*)|\s*)$/is;

export function readMt940(text: string): BankFile {
  const warnings: string[] = [];
  let unlisted: string | undefined;
  const statements = messagesOf(text).map((message) => {
    const statement = statementOf(message, warnings);
    const totals = totalsOf(message);
    warnings.push(
      ...totalsMismatch(statement.lines, totals).map((cause) => `line ${message.line}: ${cause}`),
    );
    if (showsMovements(statement, totals))
      unlisted ??= `line ${message.line}: the balances or totals show movements, but no field :61: lists them`;
    return statement;
  });
  refuseIfEmpty(statements, unlisted);
  dropRepeatedIds(statements.flatMap(({ lines }) => lines));
  return { format: 'mt940', statements, decisions: [], warnings };
}

function messagesOf(text: string): Message[] {
  const messages: Message[] = [];
  let count = 0;
  for (const field of fieldsOf(text)) {
    const { tag, line, texts } = field;
    if (tag === '32A')
      throw new InputError(
        `line ${line}: field :32A: belongs to a payment or an advice (MT103, MT900, MT910), which is not read`,
      );
    const key = tag.startsWith('90') ? tag : tag.slice(0, 2);
    let message = messages.at(-1);
    // A further page may leave out the heading.
    if (message === undefined || key === '20' || (/^(25|60)$/.test(key) && message.fields.has('62'))) {
      const account = key === '60' ? message?.fields.get('25') : undefined;
      messages.push((message = { line, fields: new Map(account && [['25', account]]), movements: [] }));
      checkLineCount(messages.length);
    }
    const isClosed = message.fields.has('62') || message.fields.has('90C') || message.fields.has('90D');
    const movement = isClosed ? undefined : message.movements.at(-1);
    if (key === '61' && message.fields.has('62'))
      throw new InputError(`line ${line}: a movement follows the closing balance`);
    if (key === '61') {
      checkLineCount(++count);
      message.movements.push({ field, details: [], nonSwift: [] });
    } else if (key === '86' || key === 'NS') {
      const kept = key === '86' ? movement?.details : movement?.nonSwift;
      if (kept !== undefined && kept.length < detailLinesMax) kept.push(...texts);
    } else if (/^6[02]$/.test(key) && message.fields.has(key))
      throw new InputError(`line ${line}: a statement has a second field :${tag}:`);
    else message.fields.set(key, field);
  }
  const statements = messages.filter(
    ({ fields, movements }) => movements.length > 0 || ['60', '62', '34'].some((key) => fields.has(key)),
  );
  if (statements.length === 0) throw new InputError('this SWIFT file holds no statement');
  return statements;
}

function statementOf({ line, fields, movements }: Message, warnings: string[]): BankStatement {
  const [opening, closing] = ['60', '62']
    .map((key) => fields.get(key))
    .map((field) => field && balanceOf(field));
  if (opening !== undefined && closing === undefined)
    throw new InputError(
      `the file is cut short: the statement that starts on line ${line} has no closing balance (:62F:)`,
    );
  if (opening?.currency && closing?.currency && opening.currency !== closing.currency)
    throw new InputError(
      `line ${line}: the statement opens in ${opening.currency} and closes in ${closing.currency}`,
    );
  const [, floorCurrency, floor = ''] = /^([A-Z]{3})[CD]?(.*)/.exec(fields.get('34')?.texts[0] ?? '') ?? [];
  if (!isZero(floor))
    warnings.push(`line ${line}: the bank does not list amounts below ${plainText(floor)} (:34F:)`);
  const currency = opening?.currency ?? closing?.currency ?? floorCurrency;
  const account = plainText(fields.get('25')?.texts[0] ?? '');
  return {
    account: (currency ? account.replace(new RegExp(`(?<=\\d)[ /]?${currency}$`), '') : account) || undefined,
    currency,
    openingBalance: opening?.amount,
    closingBalance: closing?.amount,
    closingDate: closing?.date,
    lines: movements.flatMap((movement) => lineOf(movement, warnings) ?? []),
  };
}

function malformed({ line, tag, texts }: Field, expected: string): InputError {
  return new InputError(`line ${line}: :${tag}: is ${quoted(texts[0] ?? '')}, which is not ${expected}`);
}

function amountOf(written: string, field: Field): Quantity {
  const quantity = `0${written.replace(',', '.').replace(/\.$/, '')}`;
  if (!isQuantity(quantity)) throw malformed(field, 'an amount such as 1234,50');
  return tidy(quantity);
}

/** Interest is counted in months of 30 days, so a value date may be 30 February. */
function dateIn(digits: string, field: Field): IsoDate {
  const [year = 0, month = 0, day = 0] = [0, 2, 4].map((at) => Number(digits.slice(at, at + 2)));
  const fullYear = year + (year < 69 ? 2000 : 1900);
  const date = dateOf(
    fullYear,
    month,
    month === 2 && day <= 30 ? Math.min(day, daysInMonth(fullYear, 2)) : day,
  );
  if (!isIsoDate(date)) throw malformed(field, 'dated as in 260131');
  return date;
}

function balanceOf(field: Field): { amount: Quantity; date: IsoDate; currency?: string } {
  const [, side, date = '', currency, written = ''] = balanceShape.exec(field.texts[0]?.trim() ?? '') ?? [];
  if (side === undefined) throw malformed(field, 'a balance such as C260131EUR1234,50');
  const size = amountOf(written, field);
  return {
    amount: /d/i.test(side) ? negate(size) : size,
    date: dateIn(date, field),
    currency: currency?.toUpperCase(),
  };
}

function totalsOf({ fields }: Message): StatedTotals {
  const [received, paid] = [fields.get('90C'), fields.get('90D')].map(
    (field) => field && amountOf(field.texts[0]?.trim().replace(/^\d*[A-Z]{3}/, '') ?? '', field),
  );
  return { in: received, out: paid };
}

/** The booking day has no year, and may be across New Year from the value date. */
function bookingDate(valueDate: IsoDate, monthAndDay: string, field: Field): IsoDate {
  if (!/[1-9]/.test(monthAndDay)) return valueDate;
  const [year] = dateParts(valueDate);
  const distance = (date: IsoDate): number => Math.abs(daysBetween(valueDate, date));
  const [nearest] = [year, year - 1, year + 1]
    .map((each) => dateOf(each, Number(monthAndDay.slice(0, 2)), Number(monthAndDay.slice(2))))
    .filter(isIsoDate)
    .sort((a, b) => distance(a) - distance(b));
  if (nearest === undefined) throw malformed(field, 'booked on a day such as 0131');
  return nearest;
}

function lineOf({ field, details, nonSwift }: Movement, warnings: string[]): BankLine | undefined {
  const [first = '', ...supplement] = field.texts;
  const [, valueDate, bookingDay = '', side = '', written = '', references = ''] =
    movementShape.exec(first.trimStart()) ?? [];
  if (valueDate === undefined) throw malformed(field, 'a movement such as 2601310131D12,50NTRFNONREF');
  if (/^e/i.test(side)) {
    warnings.push(`line ${field.line}: left out a movement that is only expected (${side})`);
    return undefined;
  }
  const size = amountOf(written, field);
  const [own, banks] = references
    .split('//')
    .map((text) => plainText(text).replace(/^(NONREF|NOTPROVIDED|0+)\b ?/i, ''));
  const { name, description } = details.length > 0 ? detailsOf(details) : nonSwiftDetails(nonSwift);
  return {
    date: bookingDate(dateIn(valueDate, field), bookingDay, field),
    // RC reverses a credit, so it is money out.
    amount: /^(d|rc)$/i.test(side) ? negate(size) : size,
    description: description || described([...supplement, own]),
    id: banks || undefined,
    name,
  };
}

/** Some banks put a code for the kind of movement where its reference belongs. */
function dropRepeatedIds(lines: BankLine[]): void {
  const uses = new Map<string | undefined, number>();
  for (const { id } of lines) uses.set(id, (uses.get(id) ?? 0) + 1);
  for (const line of lines) if (uses.get(line.id) !== 1) line.id = undefined;
}
