import type { RecordKind } from '@counterfoil/records';
import { importRules } from './mapping';
import { importJobs, statementLines } from './records';

export const bankKinds: RecordKind[] = [importJobs, statementLines, importRules];
