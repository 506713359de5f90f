/** Sends a file the way that its kind goes. */
import { posix } from 'node:path';
import { readBankFile } from '@counterfoil/bank-files';
import {
  assigns,
  dataFileOf,
  formatOf,
  needsTimeZone,
  noTimeZoneWarning,
  readRules,
  separatorOf,
} from '@counterfoil/journal';
import { UserError } from '@counterfoil/runtime';
import { InputError } from '@counterfoil/text';
import { filesOnDisk, journalPath } from '../disk-files';
import { localTimeZone } from '../node-host';
import { InputFile, type FileOptions } from '../input-file';
import { connectTo } from '../remote';
import { importJournal, type ImportOptions } from './import';
import { importEInvoice, type EInvoiceOptions } from './import-einvoice';
import { hasImportJobs, importStatement, type StatementOptions } from './import-statement';
import { explainReading } from './preview';

export type AnyImportOptions = ImportOptions & FileOptions & StatementOptions & EInvoiceOptions;

const journalOptions = ['dialect', 'amend', 'source', 'auto', 'option'] as const;
const statementOptions = [
  'account',
  'statement',
  'stage',
  'days',
  'dateOrder',
  'decimalMark',
  'column',
  'sheet',
  'negate',
] as const;

/** A rules file stands for the data that it names, and gives all its downloads one source. */
export async function importFile(named: string, options: AnyImportOptions): Promise<void> {
  const { path, format } = formatOf(journalPath(named));
  if (format !== 'rules') return importData(named, options);
  const files = filesOnDisk(options.encoding);
  if (files.read(path) === undefined) throw new UserError(`there is no file "${named}"`);
  const data = dataFileOf(path, files);
  if (data.isArchived)
    explainReading(path, {
      decisions: [],
      warnings: ['"archive" moves no file here, so the data stays where it is'],
    });
  return importData(data.named, { ...options, rulesFile: path }, posix.basename(path, '.rules'));
}

async function importData(named: string, options: AnyImportOptions, usualSource?: string): Promise<void> {
  const file = new InputFile(named, options);
  const given = (names: readonly (keyof AnyImportOptions)[]): string | undefined =>
    names
      .find((name) => options[name] !== undefined)
      ?.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`);
  const refuse = (names: readonly (keyof AnyImportOptions)[], kind: string): void => {
    if (given(names) !== undefined)
      throw new UserError(`--${given(names)} does not apply to ${named}, which is ${kind}`);
  };
  if (file.kind === 'einvoice') {
    refuse([...journalOptions, ...statementOptions, 'rulesFile'], 'an e-invoice');
    return importEInvoice(file, options);
  }
  const [rulesPath] = file.kind === 'table' ? (file.rules?.keys() ?? []) : [];
  // Rules that name the bank's account make whole entries, which is a journal.
  const makesEntries =
    rulesPath !== undefined &&
    given(statementOptions) === undefined &&
    (given(journalOptions) !== undefined || assigns(readRules(rulesPath, file.files), 'account1'));
  if (file.kind === 'journal') refuse([...statementOptions, 'as', 'rate'], 'a journal');
  else {
    const { accounts = [], warnings = [] } = makesEntries ? lookAt(file) : {};
    // An account keeps to one way, since only a job knows the lines of earlier jobs.
    if (!makesEntries || (await hasImportJobs(connectTo(options.book), accounts))) {
      refuse([...journalOptions, 'as', 'rate'], 'imported as a bank statement');
      return importStatement(file, options);
    }
    refuse(['as', 'rate'], 'a table');
    // That was said of the file as a statement. The import is told this machine's zone.
    const lasting = warnings.filter((warning) => !warning.endsWith(noTimeZoneWarning));
    explainReading(file.path, { decisions: [], warnings: lasting });
  }
  const { book, dialect, amend, source = usualSource, auto, encoding, rulesFile } = options;
  const isZoned = makesEntries && needsTimeZone(readRules(rulesPath, file.files));
  const option = isZoned ? [`time-zone=${localTimeZone()}`, ...(options.option ?? [])] : options.option;
  const isTableByName = separatorOf[formatOf(named).format] !== undefined;
  const root = isTableByName === makesEntries ? named : `${makesEntries ? 'csv' : 'journal'}:${file.path}`;
  return importJournal(root, { book, dialect, amend, source, auto, option, encoding, rulesFile });
}

/** What is wrong with the file is left for the import to report, which also knows the journal's options. */
function lookAt(file: InputFile): { accounts?: string[]; warnings?: string[] } {
  try {
    const { statements, warnings } = readBankFile(file.bytes, file.source);
    return { accounts: statements[0]?.ledgerAccounts, warnings };
  } catch (error) {
    if (error instanceof InputError) return {};
    throw error;
  }
}
