import type { ImportSummary } from '@counterfoil/ledger';
import type { Positioned, ProblemDetails } from '../common/answers';

export interface ImportAnswer extends Positioned, ImportSummary {}

/** A line of an import that is streamed. The last has the result or a problem. */
export interface ImportProgressLine {
  progress?: { done: number; total: number };
  result?: ImportAnswer;
  problem?: ProblemDetails;
}
