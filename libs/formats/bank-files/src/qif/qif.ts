/** Quicken's interchange format: lists of records, whose lines each start with a letter. It names no currency. */
import type { IsoDate } from '@counterfoil/calendar';
import {
  markShownBy,
  quantityOf,
  readDateCell,
  readNumberCell,
  type DateOrder,
  type DecimalMark,
} from '@counterfoil/journal';
import { isNegative, type Quantity } from '@counterfoil/money';
import { InputError, plural, quoted } from '@counterfoil/text';
import { dateOrderOf } from '../date-order';
import { doubtAboutMark } from '../doubt';
import {
  checkLineCount,
  described,
  numberedLines,
  plainText,
  refuseIfEmpty,
  type BankFile,
  type BankOptions,
  type BankStatement,
} from '../statement';

interface QifRecord {
  line: number;
  /** The first value after each letter. */
  fields: Map<string, string>;
}

interface List {
  type: string;
  line: number;
  account?: string;
  records: QifRecord[];
}

const moneyTypes = /^(bank|cash|ccard|credit ?card|oth ?[al]|checking|savings)$/i;
const typesWithoutMovements = /^(account|cat|class|tag|memorized|security|prices|invitem|template|budget)$/i;

export function readQif(text: string, options: BankOptions): BankFile {
  const warnings: string[] = [];
  const lists = listsOf(text, warnings).filter(({ type }) => !typesWithoutMovements.test(type));
  const accounts = lists.filter(({ type }) => moneyTypes.test(type));
  const unread = lists
    .filter(({ type, records }) => !moneyTypes.test(type) && records.length > 0)
    .map(
      ({ line, type, records }) =>
        `line ${line}: ${plural(records.length, 'record')} of type ${quoted(type)} cannot be read; only bank, cash, card, asset and liability accounts can`,
    );
  const records = accounts.flatMap((list) => list.records);
  const order =
    options.dateOrder ??
    dateOrderOf(new Map(records.toReversed().map((record) => [dateText(record), record.line])));
  const mark =
    options.decimalMark ?? markShownBy(records.map((record) => readNumberCell(amountText(record))));
  const statements = accounts.map((list) => statementOf(list, order, mark));
  refuseIfEmpty(statements, unread[0]);
  if (statements.length === 0) throw new InputError('this QIF file holds no account');
  const lines = statements.flatMap((statement) => (statement.isCard ? statement.lines : []));
  if (!options.negate && lines.filter(({ amount }) => isNegative(amount)).length * 2 < lines.length)
    warnings.push(
      "most of the card's amounts are positive, and are read as money in; if they are charges, give --negate",
    );
  return { format: 'qif', statements, decisions: [], warnings: [...unread, ...warnings] };
}

function listsOf(text: string, warnings: string[]): List[] {
  const lists: List[] = [];
  let record: QifRecord | undefined;
  let count = 0;
  for (const { line, text: written } of numberedLines(text)) {
    const content = written.trim();
    if (content === '' || /^(#|!(option|clear):)/i.test(content)) continue;
    const [letter, value] = [content.charAt(0), content.slice(1).trim()];
    const list = lists.at(-1);
    if (letter === '^') record = undefined;
    else if (letter === '!') {
      const type = plainText(value.replace(/^type\s*:?/i, ''));
      // The last account that was named owns the list, and any further one.
      const account = /^account$/i.test(list?.type ?? '')
        ? list?.records.at(-1)?.fields.get('N')
        : list?.account;
      checkLineCount(lists.push({ type, line, account, records: [] }));
      record = undefined;
    } else {
      if (list === undefined) lists.push({ type: 'Bank', line, records: [] });
      if (record === undefined) {
        checkLineCount(++count);
        record = { line, fields: new Map() };
        lists.at(-1)?.records.push(record);
      }
      if (!record.fields.has(letter)) record.fields.set(letter, value);
      else if (
        /[DT]/.test(letter) &&
        moneyTypes.test(list?.type ?? '') &&
        (readDateCell(value) ?? readNumberCell(value))
      )
        throw new InputError(
          `line ${line}: a record has a second ${letter}; the ^ that ends the one before may be missing`,
        );
    }
  }
  if (record !== undefined)
    warnings.push(`line ${record.line}: the last record has no ^ to end it, so the file may be cut short`);
  return lists;
}

/** Quicken pads with spaces, and writes an apostrophe before the years from 2000: 3/ 2' 6. */
const dateText = ({ fields }: QifRecord): string =>
  (fields.get('D') ?? '')
    .slice(0, 60)
    .replace(/' ?(\d\d?)$/, (_, year: string) => `/20${year.padStart(2, '0')}`)
    .replace(/'|\/ +/g, '/');

const amountText = ({ fields }: QifRecord): string => fields.get('T') || (fields.get('U') ?? '');

function dateIn(record: QifRecord, order: DateOrder): IsoDate {
  const date = readDateCell(dateText(record), true)?.[order];
  if (date !== undefined) return date;
  const written = record.fields.get('D');
  throw new InputError(
    `line ${record.line}: ${written ? `${quoted(written)} is not a date` : 'this record has no date (D)'}`,
  );
}

function amountIn(record: QifRecord, mark: DecimalMark | undefined): Quantity {
  const written = amountText(record);
  const number = readNumberCell(written);
  if (number === undefined)
    throw new InputError(
      `line ${record.line}: ${written ? `${quoted(written)} is not an amount` : 'this record has no amount (T)'}`,
    );
  const quantity = quantityOf(number, mark);
  if (quantity === undefined) throw doubtAboutMark(record.line, written);
  return quantity;
}

/** A split is one line, as it is on the account. */
function statementOf(
  { type, account, records }: List,
  order: DateOrder,
  mark: DecimalMark | undefined,
): BankStatement {
  const [first] = records;
  // Quicken writes the opening balance as a first transfer, from the account to itself.
  const opening = /^opening balance$/i.test(first?.fields.get('P') ?? '') ? first : undefined;
  return {
    account: plainText(account ?? '') || undefined,
    isCard: /card/i.test(type) || undefined,
    openingBalance: opening && amountIn(opening, mark),
    lines: records.slice(opening ? 1 : 0).map((record) => {
      const text = (letter: string): string | undefined =>
        plainText(record.fields.get(letter) ?? '') || undefined;
      return {
        date: dateIn(record, order),
        amount: amountIn(record, mark),
        description: described([text('P'), text('M')]) || described([text('L'), text('N')]),
        name: text('P'),
      };
    }),
  };
}
