import type { Entry } from '@counterfoil/ledger';
import type { Created } from '../common/answers';

export interface EntryAnswer extends Created, Entry {
  reversedBy?: string;
}

/** The ids of the new entry and of the reversal. */
export interface Corrected extends Created {
  reversal: string;
}
