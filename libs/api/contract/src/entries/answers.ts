import type { Entry } from '@counterfoil/ledger';
import type { Created } from '../common/answers';

export interface EntryAnswer extends Created, Entry {
  reversedBy?: string;
}
