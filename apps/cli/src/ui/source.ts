import type { HledgerCommandLine } from '@counterfoil/dialects';
import type { BrowsedBooks, Errand } from '@counterfoil/dialects/ui';
import { isExpectedFailure } from '@counterfoil/runtime';

export type FileErrand = Extract<Errand, 'add' | 'iadd' | 'edit'>;

/** Books, with what the command line can do for them. */
export interface Source extends BrowsedBooks {
  /** Calls back whenever a reload would show something else. */
  follow(onChange: () => void): void;
  /** The program and arguments that run an errand, at a transaction if one is selected. */
  commandFor(errand: FileErrand, line: HledgerCommandLine, transactionNumber?: number): [string, string[]];
  /** What reading had to say, once. */
  takeWarning(): string | undefined;
}

export function explain(error: unknown): string {
  if (isExpectedFailure(error)) return error.message;
  throw error;
}
