import { existsSync, writeFileSync } from 'node:fs';
import { readBankFile, totalOf, type BankFile, type BankStatement } from '@counterfoil/bank-files';
import { readEInvoice, trialPostingsOf, xmlOfEInvoice } from '@counterfoil/e-invoices';
import { UserError } from '@counterfoil/runtime';
import { plural } from '@counterfoil/text';
import { inColumns } from '../columns';
import { InputFile, type FileOptions } from '../input-file';
import { print } from '../output';
import { invoiceText } from './einvoice-text';

export interface PreviewOptions extends FileOptions {
  json?: boolean;
  saveRules?: string | true;
}

export async function preview(named: string, options: PreviewOptions): Promise<void> {
  const file = new InputFile(named, options);
  const asJson = (value: object): string[] => [`${JSON.stringify(value, undefined, 2)}\n`];
  if (file.kind === 'journal')
    throw new UserError(
      `${named} is not a bank statement or an e-invoice. For a journal, try: counterfoil balance -f ${named}`,
    );
  if (file.kind === 'einvoice') {
    if (options.saveRules) throw new UserError('only a table has rules to save');
    const xml = await xmlOfEInvoice(file.bytes, options.encoding).catch((error: unknown) =>
      file.blame(error),
    );
    const invoice = file.blamed(() => readEInvoice(xml));
    const wouldPost = file.blamed(() => trialPostingsOf(invoice));
    return print(options.json ? asJson({ ...invoice, wouldPost }) : invoiceText(invoice, wouldPost));
  }
  const read = file.blamed(() => readBankFile(file.bytes, file.source));
  explainReading(file.path, read);
  if (options.saveRules) saveRules(file, read, options.saveRules);
  await print(
    options.json ? asJson({ statements: read.statements }) : read.statements.flatMap(statementText),
  );
}

export function explainReading(
  path: string,
  { decisions, warnings }: Pick<BankFile, 'decisions' | 'warnings'>,
): void {
  if (decisions.length > 0)
    process.stderr.write(`Read ${path} with:\n${decisions.map((each) => `  ${each}\n`).join('')}`);
  for (const warning of warnings) process.stderr.write(`Warning: ${path}: ${warning}\n`);
}

/** Rules are saved only once they have been seen to read the file as it was just read. */
function saveRules(file: InputFile, read: BankFile, target: string | true): void {
  const path = target === true ? `${file.path}.rules` : target;
  if (read.rules === undefined)
    throw new UserError(file.rules ? `${file.path} already has rules` : 'only a table has rules to save');
  if (existsSync(path)) throw new UserError(`${path} exists already; remove it or name another file`);
  const { name, encoding, sheet } = file.source;
  const rules = new Map([[path, read.rules]]);
  const figures = ({ statements }: BankFile): string =>
    statements
      .flatMap(({ lines }) => lines.map(({ date, amount }) => `${date} ${amount}`))
      .sort()
      .join();
  if (
    figures(file.blamed(() => readBankFile(file.bytes, { name, encoding, sheet, rules }))) !== figures(read)
  )
    throw new UserError('a rules file cannot express how this table was read, so none was saved');
  writeFileSync(path, read.rules, { flag: 'wx' });
  process.stderr.write(`Saved the rules as ${path}\n`);
}

function statementText(statement: BankStatement): string[] {
  const { account, currency, closingBalance, closingDate, lines } = statement;
  const rows = lines.map(({ date, amount, description }) => [date, amount, description]);
  rows.push(['', totalOf(statement), `sum of ${plural(lines.length, 'line')}`]);
  if (closingBalance !== undefined) rows.push([closingDate ?? '', closingBalance, 'closing balance']);
  return [
    `Statement${account ? ` of ${account}` : ''}${currency ? ` in ${currency}` : ''}\n`,
    ...inColumns(rows, [1]),
  ];
}
