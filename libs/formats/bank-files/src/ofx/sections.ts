/** Sorts the tags of an OFX file into its statements, and notes what else in it bears on money. */
import { InputError, quoted } from '@counterfoil/text';
import { checkLineCount } from '../statement';
import { ofxTags, type OfxTag } from './tags';

/** The first value of each tag inside an aggregate. */
export type Fields = Map<string, OfxTag>;

export interface Section {
  opening: OfxTag;
  fields: Fields;
  balance: Fields;
  transactions: Fields[];
  /** How many it has of each kind of movement that is not read. */
  unread: Map<string, number>;
}

const statementTags = /^\/?(CC|INV|LOAN)?STMTRS$/;
const statementTagsMax = 2_000;
const usedTags = new Set(
  `ACCTID ACCTTYPE BALAMT CHECKNUM CORRECTACTION CORRECTFITID CURDEF CURRATE CURRENCY CURSYM DTASOF DTEND DTPOSTED DTUSER
  EXTDNAME FITID MEMO NAME TRNAMT TRNTYPE`.split(/\s+/),
);
const unreadTags =
  /^((BUY|SELL)(DEBT|MF|OPT|OTHER|STOCK)|INCOME|INVEXPENSE|REINVEST|MARGININTEREST|RETOFCAP|CLOSUREOPT|JRNLFUND|JRNLSEC|SPLIT|TRANSFER|LOANSTMTTRN)$/;
/** Answers that list no movements of an account: closing figures, schedules, orders to pay, lists of accounts. */
const otherAnswers =
  /^((CC|INV|LOAN)?STMTEND|AMRTSTMT|ACCTINFO|(REC)?(INTRA|INTER|PMT)|WIRE|STPCHK|PRESLIST|PROF|SECLIST|TAX\w+)RS$/;
const endsOfTransaction = /^(\/STMTTRNP?|\/BANKTRANLISTP?|\/LEDGERBAL|AVAILBAL|BALLIST)$/;

export function sectionsOf(text: string, warnings: string[]): Section[] {
  const sections: Section[] = [];
  const errors: { line: number; message?: string }[] = [];
  let section: Section | undefined;
  let filling: Fields = new Map();
  let [aggregates, isError] = [0, false];
  let otherAnswer: string | undefined;
  for (const tag of ofxTags(text)) {
    const { name, line } = tag;
    const isTransaction = name === 'STMTTRN' || name === 'STMTTRNP';
    if (isTransaction || name === 'SEVERITY' || statementTags.test(name))
      checkLineCount(++aggregates - statementTagsMax);
    if (name === '/OFX' || (statementTags.test(name) && name.startsWith('/'))) section = undefined;
    else if (statementTags.test(name) || (isTransaction && section === undefined)) {
      filling = new Map();
      sections.push(
        (section = {
          opening: tag,
          fields: filling,
          balance: new Map(),
          transactions: [],
          unread: new Map(),
        }),
      );
    }
    if (section === undefined) {
      if (name === 'SEVERITY' && (isError = /error/i.test(tag.value))) errors.push({ line });
      else if (name === 'MESSAGE' && isError) Object.assign(errors.at(-1) ?? {}, { message: tag.value });
      else if (otherAnswers.test(name)) otherAnswer ??= name;
    } else if (isTransaction) section.transactions.push((filling = new Map([[name, tag]])));
    else if (name === 'LEDGERBAL') filling = section.balance;
    else if (endsOfTransaction.test(name)) filling = section.fields;
    else if (unreadTags.test(name)) {
      section.unread.set(name, (section.unread.get(name) ?? 0) + 1);
      filling = new Map([['unread', tag]]);
    } else if (name === 'TRNAMT' && (filling === section.fields || filling === section.balance))
      throw new InputError(
        `line ${line}: a TRNAMT stands outside any STMTTRN, in a kind of movement that is not read`,
      );
    else if (name === 'TRNAMT' && filling.has(name) && filling.has('STMTTRN'))
      throw new InputError(`line ${line}: a transaction has a second TRNAMT`);
    else if (!filling.has(name) && usedTags.has(name) && (tag.value !== '' || name === 'CURRENCY'))
      filling.set(name, tag);
  }
  if (section !== undefined)
    throw new InputError(
      `the file is cut short: the statement that starts on line ${section.opening.line} has no end`,
    );
  const says = (error: { message?: string }): string => `the bank says ${quoted(error.message ?? 'error')}`;
  if (sections.length === 0)
    throw new InputError(
      `this OFX file holds no statement${errors[0] ? `; ${says(errors[0])}` : otherAnswer ? `, but ${otherAnswer}, which is not read` : ''}`,
    );
  for (const error of errors) warnings.push(`line ${error.line}: a statement may be missing; ${says(error)}`);
  return sections;
}
