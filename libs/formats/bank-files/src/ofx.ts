import { isIsoDate, type IsoDate } from '@counterfoil/calendar';
import { markShownBy, quantityOf, readNumberCell, type DecimalMark } from '@counterfoil/journal';
import { isNegative, isZero, minorPlaces, multiply, roundAway, type Quantity } from '@counterfoil/money';
import { InputError, plural, quoted, withPlainLineEnds } from '@counterfoil/text';
import { doubtAboutMark } from './doubt';
import { ofxTags, type OfxTag } from './ofx-tags';
import {
  checkLineCount,
  described,
  plainText,
  type BankFile,
  type BankLine,
  type BankOptions,
  type BankStatement,
} from './statement';

/** The first value of each tag inside an aggregate. */
type Fields = Map<string, OfxTag>;

interface Section {
  opening: OfxTag;
  fields: Fields;
  balance: Fields;
  transactions: Fields[];
  trades: number;
}

const statementTags = /^\/?(CC|INV|LOAN)?STMTRS$/;
const statementTagsMax = 2_000;
const usedTags = new Set(
  `ACCTID ACCTTYPE BALAMT CHECKNUM CORRECTACTION CORRECTFITID CURDEF CURRATE CURRENCY CURSYM DTASOF DTEND DTPOSTED DTUSER
  FITID MEMO NAME TRNAMT TRNTYPE`.split(/\s+/),
);
const tradeTags = /^(INVBUY|INVSELL|INCOME|INVEXPENSE|REINVEST|MARGININTEREST|RETOFCAP)$/;
const endsOfTransaction = /^(\/STMTTRN|\/BANKTRANLIST|\/LEDGERBAL|AVAILBAL|BALLIST)$/;

export function readOfx(text: string, options: BankOptions): BankFile {
  const sections = sectionsOf(withPlainLineEnds(text));
  const amounts = sections.flatMap(({ balance, transactions }) =>
    [balance.get('BALAMT'), ...transactions.map((fields) => fields.get('TRNAMT'))].map((tag) =>
      readNumberCell(tag?.value ?? ''),
    ),
  );
  const reader = new SectionReader(options.decimalMark ?? markShownBy(amounts));
  const statements = sections.map((section) => reader.statement(section));
  return { format: 'ofx', statements, decisions: [], warnings: reader.warnings };
}

function sectionsOf(text: string): Section[] {
  const sections: Section[] = [];
  const status: Fields = new Map();
  let section: Section | undefined;
  let filling = status;
  let aggregates = 0;
  for (const tag of ofxTags(text)) {
    const { name } = tag;
    if (name === 'STMTTRN' || statementTags.test(name)) checkLineCount(++aggregates - statementTagsMax);
    if (name === '/OFX' || (statementTags.test(name) && name.startsWith('/')))
      [section, filling] = [undefined, status];
    else if (statementTags.test(name) || (name === 'STMTTRN' && section === undefined)) {
      filling = new Map();
      sections.push(
        (section = { opening: tag, fields: filling, balance: new Map(), transactions: [], trades: 0 }),
      );
    }
    if (section === undefined) {
      if (name === 'SEVERITY' && /error/i.test(tag.value)) status.set(name, tag).delete('MESSAGE');
      else if (name === 'MESSAGE' && !status.has(name)) status.set(name, tag);
    } else if (name === 'STMTTRN') section.transactions.push((filling = new Map([[name, tag]])));
    else if (name === 'LEDGERBAL') filling = section.balance;
    else if (endsOfTransaction.test(name)) filling = section.fields;
    else if (tradeTags.test(name)) section.trades++;
    else if (name === 'TRNAMT' && filling.has(name) && filling.has('STMTTRN'))
      throw new InputError(`line ${tag.line}: a transaction has a second TRNAMT`);
    else if (!filling.has(name) && usedTags.has(name) && (tag.value !== '' || name === 'CURRENCY'))
      filling.set(name, tag);
  }
  if (section !== undefined)
    throw new InputError(
      `the file is cut short: the statement that starts on line ${section.opening.line} has no end`,
    );
  if (sections.length > 0) return sections;
  const message = status.has('SEVERITY')
    ? `; the bank says ${quoted(status.get('MESSAGE')?.value ?? 'error')}`
    : '';
  throw new InputError(`this OFX file holds no statement${message}`);
}

function dateIn(tag: OfxTag | undefined): IsoDate | undefined {
  const date = /^(\d{4})[-/.]?(\d\d)[-/.]?(\d\d)/
    .exec(tag?.value ?? '')
    ?.slice(1)
    .join('-');
  return date !== undefined && isIsoDate(date) && date >= '1900' ? date : undefined;
}

class SectionReader {
  readonly warnings: string[] = [];

  constructor(private readonly mark: DecimalMark | undefined) {}

  statement({ opening, fields, balance, transactions, trades }: Section): BankStatement {
    const currency = (fields.get('CURDEF') ?? transactions[0]?.get('CURSYM'))?.value.toUpperCase();
    const lines = transactions.flatMap((transaction) => this.line(transaction, currency) ?? []);
    const closing = balance.get('BALAMT');
    if (trades > 0)
      this.warnings.push(`left out ${plural(trades, 'investment transaction')}; only cash lines are read`);
    const hasDebits = transactions.some((each) => /^debit$/i.test(each.get('TRNTYPE')?.value ?? ''));
    if (hasDebits && !lines.some(({ amount }) => isNegative(amount)))
      this.warnings.push(
        'the file has debits but no negative amount; check the signs, which --negate turns round',
      );
    return {
      account: fields.has('ACCTID') ? plainText(fields.get('ACCTID')?.value ?? '') : undefined,
      currency,
      isCard:
        opening.name === 'CCSTMTRS' || /^credit/i.test(fields.get('ACCTTYPE')?.value ?? '') || undefined,
      closingBalance: closing && this.amount(closing),
      closingDate: dateIn(balance.get('DTASOF')) ?? dateIn(fields.get('DTEND')),
      lines,
    };
  }

  private line(fields: Fields, currency: string | undefined): BankLine | undefined {
    const text = (name: string): string | undefined => plainText(fields.get(name)?.value ?? '') || undefined;
    const place = `line ${fields.get('STMTTRN')?.line}`;
    const [dated, stated] = [fields.get('DTPOSTED') ?? fields.get('DTUSER'), fields.get('TRNAMT')];
    if (dated === undefined || stated === undefined)
      throw new InputError(`${place}: this transaction has no ${dated ? 'TRNAMT' : 'DTPOSTED'}`);
    const date = dateIn(dated);
    if (date === undefined)
      throw new InputError(
        `line ${dated.line}: ${dated.name} is ${quoted(dated.value)}, which is not a date such as 20260131`,
      );
    if (fields.has('CORRECTFITID')) {
      this.warnings.push(
        `${place}: the bank corrects its line ${text('CORRECTFITID')}; undo that one if it was imported`,
      );
      if (text('CORRECTACTION') === 'DELETE') return undefined;
    }
    let amount = this.amount(stated);
    const [rate, own] = [fields.get('CURRATE'), text('CURSYM')?.toUpperCase()];
    // Unlike ORIGCURRENCY, CURRENCY says that the amount has not been converted yet.
    if (fields.has('CURRENCY') && rate && currency && own !== currency && !isZero(this.amount(rate, true))) {
      const converted = roundAway(multiply(amount, this.amount(rate, true)), minorPlaces(currency));
      this.warnings.push(
        `${place}: ${amount} ${own} is taken as ${converted} ${currency}, at the bank's rate`,
      );
      amount = converted;
    }
    const cheque = /[1-9]/.test(text('CHECKNUM') ?? '') ? text('CHECKNUM') : undefined;
    const description = described([text('NAME'), text('MEMO')]) || described([text('TRNTYPE'), cheque]);
    return { date, amount, description, id: text('FITID'), name: text('NAME') };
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
