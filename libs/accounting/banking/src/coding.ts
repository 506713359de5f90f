/** Coding many lines at once: each is mapped and posted, or none is. */
import { within } from '@counterfoil/ledger';
import { customers, vendors } from '@counterfoil/parties';
import { importLine } from './booking';
import type { LineChanges } from './job-changes';
import { splitLine } from './mapping';
import { statementLines, type LineMapping } from './records';

export interface CodedLine extends LineMapping {
  line: string;
}

export function codeLines(changes: LineChanges, lines: CodedLine[]): void {
  const { work } = changes;
  work.needRecords(statementLines, new Set(lines.map(({ line }) => line)));
  work.needRecords(customers, new Set(lines.map(({ customer }) => customer)));
  work.needRecords(vendors, new Set(lines.map(({ vendor }) => vendor)));
  for (const [index, { line, ...mapping }] of lines.entries())
    within('lines', index, () => {
      splitLine(changes, line, [mapping]);
      importLine(changes, line, { post: true });
    });
}
