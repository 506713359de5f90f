import type { RecordKind } from '../records/kind';
import { importRules } from './mapping';
import { importJobs, statementLines } from './records';

export * from './booking';
export * from './job-changes';
export * from './mapping';
export * from './matching';
export * from './open-documents';
export * from './posted-items';
export * from './reconciliation';
export * from './records';
export * from './staging';
export * from './undoing';
export { compareWithEarlier } from './duplicates';

export const bankKinds: RecordKind[] = [importJobs, statementLines, importRules];
