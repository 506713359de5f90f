import { dateReader } from '@counterfoil/calendar';
import { InputError, quoted } from '@counterfoil/text';

/** A long option, without its dashes. A flag's value is empty. */
export type Option = [name: string, value: string];

/** The options that change how a journal is read. */
export interface ReadSettings {
  readDate?: ReturnType<typeof dateReader>;
  decimalComma?: boolean;
  masterAccount?: string;
  aliases?: 'none' | 'recursive';
  skipsAssertions?: boolean;
  /** What an undeclared account, commodity or tag brings. */
  undeclared?: 'warning' | 'error';
  checksPayees?: boolean;
  breaksDays?: boolean;
  valuation?: string;
  /** hledger's, as OLD=NEW. */
  renamings?: string[];
  rulesFile?: string;
  /** Where the reader is, for times that a CSV file gives in another zone. */
  timeZone?: () => string;
  /** Whether hledger judges a residue by the decimals shown or by the entry's own. Without it, either will do. */
  balancing?: 'old' | 'exact';
  isForReport?: boolean;
}

const effects = new Map<string, (value: string, settings: ReadSettings) => ReadSettings>(
  Object.entries({
    'input-date-format': (format) => ({ readDate: dateReader(format) }),
    'decimal-comma': () => ({ decimalComma: true }),
    'master-account': (masterAccount) => ({ masterAccount }),
    'no-aliases': () => ({ aliases: 'none' }),
    'recursive-aliases': (_, { aliases }) => ({ aliases: aliases ?? 'recursive' }),
    permissive: () => ({ skipsAssertions: true }),
    strict: (_, { undeclared }) => ({ undeclared: undeclared ?? 'warning' }),
    pedantic: () => ({ undeclared: 'error' }),
    'check-payees': () => ({ checksPayees: true }),
    'day-break': () => ({ breaksDays: true }),
    alias: (alias, { renamings = [] }) => ({ renamings: [...renamings, alias] }),
    'rules-file': (rulesFile) => ({ rulesFile }),
    'ignore-assertions': () => ({ skipsAssertions: true }),
    'time-zone': (zone) => ({ timeZone: () => zone }),
    'value-expr': (valuation) => ({ valuation }),
  } satisfies Record<string, (value: string, settings: ReadSettings) => ReadSettings>),
);

export function affectsReading(name: string): boolean {
  return effects.has(name);
}

/** Options for reading, each as `name` or `name=value`, with or without its dashes. */
export function readingOptions(written: string[]): Option[] {
  return written.map((text) => {
    const option = parseOptionLine(text.startsWith('-') ? text : `--${text}`);
    if (affectsReading(option[0])) return option;
    throw new InputError(
      `${quoted(text)} is not an option for reading a journal; these are ${[...effects.keys()].join(', ')}`,
    );
  });
}

export function applyOption(settings: ReadSettings, [name, value]: Option): void {
  Object.assign(settings, effects.get(name)?.(value, settings));
}

/** `--name value` or `--name=value`, as a line of a journal or init file has it. */
export function parseOptionLine(text: string): Option {
  const [, name = '', value = ''] = /^--?([^\s=]*)[\s=]*(.*)$/s.exec(text) ?? [];
  return [name, value];
}
