import { isIsoDate, type IsoDate } from '@counterfoil/calendar';
import { markShownBy, quantityOf, readNumberCell, type DecimalMark } from '@counterfoil/journal';
import {
  isNegative,
  isZero,
  minorPlaces,
  multiply,
  negate,
  roundAway,
  type Quantity,
} from '@counterfoil/money';
import { InputError, quoted, withPlainLineEnds } from '@counterfoil/text';
import { doubtAboutMark } from '../doubt';
import {
  described,
  negated,
  plainText,
  refuseIfEmpty,
  type BankFile,
  type BankLine,
  type BankOptions,
  type BankStatement,
} from '../statement';
import { sectionsOf, type Fields, type Section } from './sections';
import type { OfxTag } from './tags';

const debitTypes = /^(DEBIT|FEE|SRVCHG|CHECK|CASH|DIRECTDEBIT|REPEATPMT)$/i;
const creditTypes = /^(CREDIT|DEP|DIRECTDEP|DIV)$/i;

const textIn = (fields: Fields, name: string): string | undefined =>
  plainText(fields.get(name)?.value ?? '') || undefined;
const placeOf = (fields: Fields): string => `line ${(fields.get('STMTTRN') ?? fields.get('STMTTRNP'))?.line}`;

export function readOfx(text: string, options: BankOptions): BankFile {
  const warnings: string[] = [];
  const sections = sectionsOf(withPlainLineEnds(text), warnings);
  const amounts = sections.flatMap(({ balance, transactions }) =>
    [balance.get('BALAMT'), ...transactions.map((fields) => fields.get('TRNAMT'))].map((tag) =>
      readNumberCell(tag?.value ?? ''),
    ),
  );
  const reader = new SectionReader(options.decimalMark ?? markShownBy(amounts), options.negate, warnings);
  const unread = sections.flatMap(unreadIn);
  // A statement of which nothing is read would pass for an account on which nothing happened.
  const statements = sections
    .filter((section) => section.unread.size === 0 || section.transactions.length > 0)
    .map((section) => reader.statement(section));
  refuseIfEmpty(statements, unread[0]);
  return { format: 'ofx', statements, decisions: [], warnings: [...unread, ...warnings] };
}

function unreadIn({ opening, unread }: Section): string[] {
  if (unread.size === 0) return [];
  const kinds = [...unread].map(([name, count]) => `${count} ${name}`).join(', ');
  const kind = unread.has('LOANSTMTTRN') ? 'loan' : 'investment';
  return [
    `line ${opening.line}: the ${kind} transactions of ${opening.name} (${kinds}) are left out; only cash lines (STMTTRN) are read`,
  ];
}

function dateIn(tag: OfxTag | undefined): IsoDate | undefined {
  const date = /^(\d{4})[-/.]?(\d\d)[-/.]?(\d\d)/
    .exec(tag?.value ?? '')
    ?.slice(1)
    .join('-');
  return date !== undefined && isIsoDate(date) && date >= '1900' ? date : undefined;
}

class SectionReader {
  constructor(
    private readonly mark: DecimalMark | undefined,
    private readonly isNegated: boolean | undefined,
    private readonly warnings: string[],
  ) {}

  statement({ opening, fields, balance, transactions }: Section): BankStatement {
    const currency = (fields.get('CURDEF') ?? transactions[0]?.get('CURSYM'))?.value.toUpperCase();
    const standing = this.corrected(transactions.filter((transaction) => this.isBooked(transaction)));
    const closing = balance.get('BALAMT');
    const statement: BankStatement = {
      account: textIn(fields, 'ACCTID'),
      currency,
      isCard:
        opening.name === 'CCSTMTRS' || /^credit/i.test(fields.get('ACCTTYPE')?.value ?? '') || undefined,
      closingBalance: closing && this.amount(closing),
      closingDate: dateIn(balance.get('DTASOF')) ?? dateIn(fields.get('DTEND')),
      lines: standing.map((transaction) => this.line(transaction, currency)),
    };
    return this.signed(
      statement,
      standing.map((transaction) => textIn(transaction, 'TRNTYPE') ?? ''),
    );
  }

  private isBooked(fields: Fields): boolean {
    const isPending = fields.has('STMTTRNP') || /^hold$/i.test(textIn(fields, 'TRNTYPE') ?? '');
    if (isPending) this.warnings.push(`${placeOf(fields)}: left out a transaction that is not booked`);
    return !isPending;
  }

  /** A transaction can replace or delete another, of this file or an earlier one. */
  private corrected(transactions: Fields[]): Fields[] {
    const standing = new Set(transactions);
    const byId = new Map<string | undefined, Fields[]>();
    for (const fields of transactions) {
      const id = textIn(fields, 'FITID');
      if (!byId.get(id)?.push(fields)) byId.set(id, [fields]);
    }
    for (const fields of transactions) {
      const [id, action] = [textIn(fields, 'CORRECTFITID'), textIn(fields, 'CORRECTACTION')?.toUpperCase()];
      if (id === undefined) continue;
      const [target, other] = (byId.get(id) ?? []).slice(0, 3).filter((each) => each !== fields);
      if (action !== 'REPLACE' && action !== 'DELETE' && (action ?? target) !== undefined)
        throw new InputError(
          `${placeOf(fields)}: CORRECTACTION is ${quoted(action ?? '')}, which is neither REPLACE nor DELETE`,
        );
      if (other !== undefined)
        throw new InputError(
          `${placeOf(fields)}: CORRECTFITID is ${quoted(id)}, which several transactions have as their FITID`,
        );
      if (target !== undefined) standing.delete(target);
      if (action === 'DELETE') standing.delete(fields);
      this.warnings.push(
        `${placeOf(fields)}: the bank corrects its line ${id}${target ? ', which is left out' : ''}; undo that one if it was imported before`,
      );
    }
    return [...standing];
  }

  /** The sign of an amount gives its direction. Some banks write none, and leave that to the type. */
  private signed(statement: BankStatement, types: string[]): BankStatement {
    const isDebit = (at: number): boolean => debitTypes.test(types[at] ?? '');
    const { lines } = statement;
    const debits = lines.filter((_, at) => isDebit(at));
    const isUnsigned = debits.length > 0 && !lines.some(({ amount }) => isNegative(amount));
    const isTyped = types.every((type) => debitTypes.test(type) || creditTypes.test(type));
    if (this.isNegated && isUnsigned && isTyped && debits.length < lines.length)
      return {
        ...statement,
        lines: lines.map((line, at) => (isDebit(at) ? { ...line, amount: negate(line.amount) } : line)),
      };
    if (this.isNegated) return negated(statement);
    if (
      debits.length > 0 &&
      debits.every(({ amount }) => !isNegative(amount)) &&
      debits.some(({ amount }) => !isZero(amount))
    )
      this.warnings.push(
        `every debit has a positive amount, and is read as money in${isTyped || !isUnsigned ? '; --negate reads them as money out' : '; check the signs'}`,
      );
    return statement;
  }

  private line(fields: Fields, currency: string | undefined): BankLine {
    const text = (name: string): string | undefined => textIn(fields, name);
    const [dated, stated] = [fields.get('DTPOSTED') ?? fields.get('DTUSER'), fields.get('TRNAMT')];
    if (dated === undefined || stated === undefined)
      throw new InputError(`${placeOf(fields)}: this transaction has no ${dated ? 'TRNAMT' : 'DTPOSTED'}`);
    const date = dateIn(dated);
    if (date === undefined)
      throw new InputError(
        `line ${dated.line}: ${dated.name} is ${quoted(dated.value)}, which is not a date such as 20260131`,
      );
    const cheque = /[1-9]/.test(text('CHECKNUM') ?? '') ? text('CHECKNUM') : undefined;
    const name = text('NAME') ?? text('EXTDNAME');
    const description = described([name, text('MEMO')]) || described([text('TRNTYPE'), cheque]);
    return {
      date,
      amount: this.converted(this.amount(stated), fields, currency),
      description,
      id: text('FITID'),
      name,
    };
  }

  /** Unlike ORIGCURRENCY, CURRENCY says that the amount has not been converted yet. */
  private converted(amount: Quantity, fields: Fields, currency: string | undefined): Quantity {
    const [rate, own] = [fields.get('CURRATE'), textIn(fields, 'CURSYM')?.toUpperCase()];
    if (!fields.has('CURRENCY') || currency === undefined || own === undefined || own === currency)
      return amount;
    if (rate === undefined || isZero(this.amount(rate, true)))
      throw new InputError(
        `${placeOf(fields)}: CURRENCY says that the amount is in ${own}, but no CURRATE gives it in ${currency}`,
      );
    const converted = roundAway(multiply(amount, this.amount(rate, true)), minorPlaces(currency));
    this.warnings.push(
      `${placeOf(fields)}: ${amount} ${own} is taken as ${converted} ${currency}, at the bank's rate`,
    );
    return converted;
  }

  /** The standard has no digit groups, so a lone point is a decimal one unless the file shows otherwise. */
  private amount({ name, value, line }: OfxTag, isRate = false): Quantity {
    const number = readNumberCell(value);
    if (number === undefined)
      throw new InputError(`line ${line}: ${name} is ${quoted(value)}, which is not an amount`);
    const own = value.includes('.') ? '.' : undefined;
    const quantity = quantityOf(number, isRate ? (own ?? ',') : (this.mark ?? own));
    if (quantity === undefined) throw doubtAboutMark(line, value);
    return quantity;
  }
}
