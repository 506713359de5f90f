import type { TieOut, TieOutCheck } from '@counterfoil/tie-out';
import type { Created } from '../common/answers';

export type TieOutAnswer = TieOut;

export interface ClosedYear extends Created {
  /** The checks of the tie-out that have an unexplained amount on the year's last day. Absent if it was not run. */
  unexplained?: TieOutCheck[];
  warnings: string[];
}
