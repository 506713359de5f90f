/** Turns an uploaded file into what is previewed or staged. */
import {
  Doubt,
  readBankFile,
  type BankFile,
  type BankSource,
  type BankStatement,
} from '@counterfoil/bank-files';
import type { StatementInput } from '@counterfoil/banking';
import type { BankFileBody, BankStatementBody, FilePreview } from '@counterfoil/contract';
import { readEInvoice, trialPostingsOf, xmlOfEInvoice } from '@counterfoil/e-invoices';
import { kindOfFile } from '@counterfoil/files';
import { spellingsOfCurrency } from '@counterfoil/journal';
import { findCommodityFault } from '@counterfoil/ledger';
import { equals } from '@counterfoil/records';
import { invalidField, Problem } from '@counterfoil/service-kit/problem';
import { InputError, quoted } from '@counterfoil/text';

/** The ways to read a file. Each takes and gives plain data, which can pass between threads. */
export const readings = { preview: previewOf, statements: statementsIn };

const statementsMax = 1_000;
const accountNumberLengthMax = 100;

export function bytesOf({ text, base64 }: BankFileBody): Buffer {
  if (text !== undefined && base64 === undefined) return Buffer.from(text);
  if (text !== undefined || base64 === undefined) throw invalidField('base64', 'give either text or base64');
  if (/[^\w+/=\s-]/.test(base64)) throw invalidField('base64', 'it is not base64');
  return Buffer.from(base64, 'base64');
}

function sourceOf({
  name = 'file',
  rules,
  encoding,
  dateOrder,
  decimalMark,
  columns,
  sheet,
  negate,
}: BankFileBody): BankSource {
  const files = rules && new Map(rules.map(({ path, text }) => [path, text]));
  return { name, rules: files, encoding, dateOrder, decimalMark, columns, sheet, negate };
}

function reading<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (error instanceof Doubt)
      throw new Problem(422, 'ambiguous_file', error.message.toWellFormed(), {
        option: error.option,
        choices: error.choices,
      });
    refuseFile(error);
  }
}

async function previewOf(body: BankFileBody): Promise<FilePreview> {
  const [bytes, source] = [bytesOf(body), sourceOf(body)];
  const kind = reading(() => kindOfFile(bytes, source.name, source.encoding));
  if (kind === 'journal' && source.rules === undefined) return { kind };
  if (kind !== 'einvoice') return { kind: 'statement', ...reading(() => readBankFile(bytes, source)) };
  const xml = await xmlOfEInvoice(bytes, source.encoding).catch(refuseFile);
  const invoice = reading(() => readEInvoice(xml));
  return { kind, invoice, xml, wouldPost: reading(() => trialPostingsOf(invoice)) };
}

function refuseFile(error: unknown): never {
  throw error instanceof InputError ? new Problem(422, 'invalid_file', error.message.toWellFormed()) : error;
}

export interface Upload extends StatementInput {
  /** The ledger account that its rules name. */
  account?: string;
}

function statementsIn(body: BankStatementBody): Upload[] {
  const source = sourceOf(body);
  const {
    statements: all,
    format,
    decisions,
    warnings,
  }: BankFile = reading(() => readBankFile(bytesOf(body), source));
  const chosen = body.statement === undefined ? joined(all) : all.slice(body.statement - 1, body.statement);
  if (chosen.length === 0) throw invalidField('statement', `the file has only ${all.length}`);
  if (chosen.length > statementsMax)
    throw new Problem(413, 'too_many_statements', `a file may have at most ${statementsMax} statements`);
  const titles = all.map(
    ({ account, currency }, index) => `${index + 1} (${[account, currency].filter(Boolean).join(' in ')})`,
  );
  if ((body.account ?? body.bankAccount) !== undefined && new Set(chosen.map(accountKey)).size > 1)
    throw new Problem(
      422,
      'ambiguous_file',
      `the file has several accounts; choose the statement: ${titles.slice(0, 20).join(', ')}`,
      {
        option: 'statement',
        choices: all.map((_, index) => String(index + 1)),
      },
    );
  return chosen.map(({ account, ledgerAccounts = [], currency, lines, ...rest }) => {
    if (ledgerAccounts.length > 1 && (body.account ?? body.bankAccount) === undefined)
      throw new Problem(
        422,
        'invalid_file',
        `the rules put its rows on several accounts (${ledgerAccounts.slice(0, 2).join(', ')}); import it as a journal, or name the one account that they all belong to`,
      );
    if (currency !== undefined && findCommodityFault(currency) !== undefined)
      throw new Problem(422, 'invalid_file', `${quoted(currency)} is not a currency`);
    return {
      ...{ ...rest, name: source.name, format, decisions, warnings, account: ledgerAccounts[0] },
      ...{
        accountNumber: account?.slice(-accountNumberLengthMax).toWellFormed(),
        currencies: currency ? spellingsOfCurrency(currency) : [],
        hasOtherCurrencies: all.some((other) => other.account === account && other.currency !== currency),
      },
      lines: lines.map(({ date, amount, description, id, parts }) => ({
        date,
        amount,
        description,
        bankId: id,
        parts,
      })),
    };
  });
}

const accountKey = ({ account, currency }: BankStatement): string => `${account} ${currency}`;

/** The days or pages of one account are one statement, where each starts from the balance of the one before. */
function joined(statements: BankStatement[]): BankStatement[] {
  const whole: BankStatement[] = [];
  const latest = new Map<string, BankStatement>();
  for (const statement of statements) {
    const { openingBalance, closingBalance, closingDate, lines } = statement;
    const before = latest.get(accountKey(statement));
    // One that ends where it began may just as well be a second copy.
    const follows = before?.closingBalance && openingBalance && equals(before.closingBalance, openingBalance);
    if (follows && (before.closingDate !== closingDate || before.closingBalance !== closingBalance)) {
      for (const line of lines) before.lines.push(line);
      Object.assign(before, { closingBalance, closingDate });
    } else {
      const own = { ...statement, lines: [...lines] };
      latest.set(accountKey(statement), own);
      whole.push(own);
    }
  }
  return whole;
}
