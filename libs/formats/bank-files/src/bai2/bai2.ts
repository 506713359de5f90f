/** BAI2 cash reports: a file (01 to 99) has groups (02 to 98), which have accounts (03 to 49) with transactions (16). */
import { isIsoDate, type IsoDate } from '@counterfoil/calendar';
import { isNegative, minorPlaces, negate, quantityOfUnits, type Quantity } from '@counterfoil/money';
import { InputError, quoted } from '@counterfoil/text';
import { showsMovements, totalsMismatch, type StatedTotals } from '../stated-totals';
import {
  checkLineCount,
  described,
  plainText,
  refuseIfEmpty,
  type BankFile,
  type BankStatement,
} from '../statement';
import { recordsOf, type Bai2Record } from './records';

interface Group {
  date: IsoDate;
  currency: string;
}

interface Account extends Group {
  statement: BankStatement;
  totals: StatedTotals;
  /** The sum of all its amounts as written, which its trailer repeats. */
  control: bigint;
}

const refusedStatuses = new Map([
  ['2', 'deletes an earlier report'],
  ['3', 'corrects an earlier report'],
  ['4', 'is a test'],
]);
const [openingLedger, closingLedger, totalCredits, totalDebits, nonMonetary] = [
  '010',
  '015',
  '100',
  '400',
  '890',
];

export function readBai2(text: string): BankFile {
  const statements: BankStatement[] = [];
  const warnings: string[] = [];
  let group: Group | undefined;
  let account: Account | undefined;
  let [last, count] = ['', 0];
  let unlisted: string | undefined;
  for (const record of recordsOf(text)) {
    const { line } = record;
    last = record.code;
    if (last === '16' || last === '03') checkLineCount(++count);
    if (account === undefined && /^(01|98|99)$/.test(last)) group = undefined;
    else if (account === undefined && last === '02') group = groupOf(record);
    else if (account === undefined && last === '03' && group !== undefined)
      account = accountOf(record, group);
    else if (account !== undefined && last === '16') addTransaction(record, account, warnings);
    else if (account !== undefined && last === '49') {
      const { statement, totals, control } = account;
      const stated = unitsOf(record) ?? control;
      if (stated !== control)
        warnings.push(
          `line ${line}: the account's amounts add up to ${control}, but its control total is ${stated}`,
        );
      warnings.push(...totalsMismatch(statement.lines, totals).map((cause) => `line ${line}: ${cause}`));
      if (showsMovements(statement, totals))
        unlisted ??= `line ${line}: the balances or totals show movements, but no record 16 lists them; ask the bank for a report with details`;
      statements.push(statement);
      account = undefined;
    } else
      throw record.problem(
        /^(0[123]|16|49|9[89])$/.test(last)
          ? `a record ${last} is out of place`
          : `a record ${last} is not part of BAI2`,
      );
  }
  if (last !== '99') throw new InputError('the file is cut short: it does not end with a record 99');
  if (statements.length === 0) throw new InputError('this BAI2 file holds no account');
  refuseIfEmpty(statements, unlisted);
  return { format: 'bai2', statements, decisions: [], warnings };
}

function groupOf(record: Bai2Record): Group {
  record.skip(2);
  const [status, written] = [record.next(), record.next()];
  const refused = refusedStatuses.get(status);
  if (refused !== undefined)
    throw record.problem(`a group with status ${status} ${refused}, and is not read`);
  const date = written.replace(
    /^(\d\d)?(\d\d)(\d\d)(\d\d)$/,
    (_, century = '20', ...parts: string[]) => `${century}${parts.slice(0, 3).join('-')}`,
  );
  if (!isIsoDate(date)) throw record.problem(`${quoted(written)} is not a date such as 260131`);
  record.skip(1);
  return { date, currency: currencyOf(record) ?? 'USD' };
}

function currencyOf(record: Bai2Record): string | undefined {
  const code = record.next().toUpperCase();
  if (!/^([A-Z]{3})?$/.test(code)) throw record.problem(`${quoted(code)} is not a currency code`);
  return code || undefined;
}

/** Amounts are written in the smallest unit of their currency. */
function unitsOf(record: Bai2Record): bigint | undefined {
  const written = record.next();
  if (!/^([-+]?\d{1,30})?$/.test(written))
    throw record.problem(`${quoted(written)} is not an amount such as 123450`);
  return written === '' ? undefined : BigInt(written);
}

function amountOf(record: Bai2Record, account: Account): Quantity | undefined {
  const units = unitsOf(record);
  account.control += units ?? 0n;
  return units === undefined ? undefined : quantityOfUnits(units, minorPlaces(account.currency));
}

/** When the money can be drawn changes no line, but says how many fields follow. */
function skipAvailability(record: Bai2Record): void {
  const type = record.next().toUpperCase();
  if (!/^[012ZVSD]?$/.test(type)) throw record.problem(`${quoted(type)} is not a funds type`);
  const parts = type === 'D' ? record.next() : '0';
  if (!/^\d{1,3}$/.test(parts)) throw record.problem(`${quoted(parts)} is not a number of distributions`);
  record.skip(type === 'V' ? 2 : type === 'S' ? 3 : 2 * Number(parts));
}

function accountOf(record: Bai2Record, group: Group): Account {
  const [number, currency] = [plainText(record.next()), currencyOf(record) ?? group.currency];
  const statement: BankStatement = {
    account: number || undefined,
    currency,
    closingDate: group.date,
    lines: [],
  };
  const account: Account = { date: group.date, currency, statement, totals: {}, control: 0n };
  while (!record.isDone) {
    const code = record.next();
    // A summary that ends a record may leave out its empty fields, or add some.
    if (code === '') continue;
    if (!/^\d{3}$/.test(code)) throw record.problem(`${quoted(code)} is not a type code`);
    const amount = amountOf(record, account);
    record.skip(1);
    skipAvailability(record);
    if (code === openingLedger) statement.openingBalance = amount;
    else if (code === closingLedger) statement.closingBalance = amount;
    else if (code === totalCredits) account.totals.in = amount;
    else if (code === totalDebits) account.totals.out = amount;
  }
  return account;
}

function addTransaction(record: Bai2Record, account: Account, warnings: string[]): void {
  const [code, size] = [record.next(), amountOf(record, account)];
  if (code === nonMonetary) {
    warnings.push(`line ${record.line}: left out a message that moves no money (type code 890)`);
    return;
  }
  const [isIn, isOut] = [/^([123]\d|9[2-5])\d$/.test(code), /^([456]\d|9[6-9])\d$/.test(code)];
  if (!isIn && !isOut)
    throw record.problem(
      `the type code ${quoted(code)} is ${code.startsWith('7') ? 'of a loan' : 'neither a credit nor a debit'}, and is not read`,
    );
  if (size === undefined || (isNegative(size) && isIn))
    throw record.problem(
      `a transaction has ${size === undefined ? 'no amount' : 'the type code of a credit and a negative amount'}`,
    );
  skipAvailability(record);
  const [id, reference] = [plainText(record.next()), record.next()];
  account.statement.lines.push({
    date: account.date,
    amount: isOut && !isNegative(size) ? negate(size) : size,
    description: plainText(record.rest()).replace(/^,+|,+$/g, '') || described([reference]),
    id: /[^0]/.test(id) && id !== 'NONREF' ? id : undefined,
  });
}
