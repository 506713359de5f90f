import type { Hold } from '@counterfoil/holds';
import type { Positioned } from '../common/answers';
import type { RecordPage } from '../records/answers';

export type HoldAnswer = Hold & Positioned;
export type HoldPage = RecordPage<Hold>;
