import type { BankOptions, BankSource, RulesFiles } from '@counterfoil/bank-files';
import { kindOfFile } from '@counterfoil/files';
import { encodingNamedBy, formatOf, rulesAt, separatorOf, type JournalFiles } from '@counterfoil/journal';
import { UserError } from '@counterfoil/runtime';
import { InputError } from '@counterfoil/text';
import { filesOnDisk, journalPath, readBytes } from './disk-files';

export interface FileOptions extends Omit<BankOptions, 'columns'> {
  column?: BankOptions['columns'];
  rulesFile?: string;
}

/** A file that the user named, with what kind it is and the rules that go with it. */
export class InputFile {
  readonly path: string;
  readonly bytes: Uint8Array;
  readonly kind: ReturnType<typeof kindOfFile>;
  readonly files: JournalFiles;
  readonly rules: RulesFiles | undefined;

  constructor(
    named: string,
    private readonly options: FileOptions,
  ) {
    const { path, format, prefix } = formatOf(journalPath(named));
    const bytes = readBytes(path);
    if (bytes === undefined) throw new UserError(`there is no file "${named}"`);
    [this.path, this.bytes, this.files] = [path, bytes, filesOnDisk(options.encoding)];
    this.rules = this.findRules();
    this.options = { ...options, encoding: options.encoding ?? encodingNamedBy(this.rules?.values() ?? []) };
    const isTime = format === 'timeclock' || format === 'timedot';
    const found = isTime ? 'journal' : this.blamed(() => kindOfFile(bytes, path, this.options.encoding));
    const isNamedTable = separatorOf[format] !== undefined && (prefix !== '' || this.rules !== undefined);
    const isText = found === 'journal' || found === 'table';
    this.kind = isText && isNamedTable ? 'table' : prefix === 'journal:' ? 'journal' : found;
  }

  get source(): BankSource {
    const { encoding, dateOrder, decimalMark, column: columns, sheet, negate } = this.options;
    return { name: this.path, rules: this.rules, encoding, dateOrder, decimalMark, columns, sheet, negate };
  }

  /** Runs a reader, and puts the file's name before what it objects to. */
  blamed<Result>(read: () => Result): Result {
    try {
      return read();
    } catch (error) {
      this.blame(error);
    }
  }

  blame(error: unknown): never {
    if (!(error instanceof InputError) || error.message.startsWith(this.path)) throw error;
    throw new UserError(`${this.path}: ${error.message}`);
  }

  private findRules(): RulesFiles | undefined {
    const { rulesFile } = this.options;
    const path = rulesFile === undefined ? `${this.path}.rules` : journalPath(rulesFile);
    const rules = rulesAt(path, this.files);
    if (rules.size === 0 && rulesFile !== undefined) throw new UserError(`there is no file "${rulesFile}"`);
    return rules.size === 0 ? undefined : rules;
  }
}
