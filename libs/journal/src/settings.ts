import { dateReader } from '@counterfoil/calendar';

/** One of Ledger's long options, without its dashes. A flag's value is empty. */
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
    'value-expr': (valuation) => ({ valuation }),
  } satisfies Record<string, (value: string, settings: ReadSettings) => ReadSettings>),
);

export function affectsReading(name: string): boolean {
  return effects.has(name);
}

export function applyOption(settings: ReadSettings, [name, value]: Option): void {
  Object.assign(settings, effects.get(name)?.(value, settings));
}

/** `--name value` or `--name=value`, as a line of a journal or init file has it. */
export function parseOptionLine(text: string): Option {
  const [, name = '', value = ''] = /^--?([^\s=]*)[\s=]*(.*)$/s.exec(text) ?? [];
  return [name, value];
}
