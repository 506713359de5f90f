import { InputError, quoted } from '@counterfoil/text';
import type { BankOptions } from './statement';

/** A file allows more than one reading. */
export class Doubt extends InputError {
  constructor(
    message: string,
    /** The option that settles it, and the values worth offering. */
    readonly option: keyof BankOptions,
    readonly choices: string[],
  ) {
    super(message);
  }
}

export function doubtAboutMark(line: number, cell: string): Doubt {
  return new Doubt(
    `line ${line}: the number ${quoted(cell)} can be read in two ways, and no other shows the decimal mark; ` +
      'give --decimal-mark . or --decimal-mark ,',
    'decimalMark',
    ['.', ','],
  );
}
