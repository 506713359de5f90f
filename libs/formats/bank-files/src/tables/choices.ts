/** The columns that the user chose, for one table of a file. */
import { InputError, quoted } from '@counterfoil/text';
import type { BankOptions, ColumnRole } from '../statement';
import type { Table } from './table';

export interface Choices extends Partial<Record<ColumnRole, number>> {
  /** The roles that are to have no column. */
  none: ColumnRole[];
  /** The marks of money out, if they were given with their column. */
  outMarks?: string[];
  /** Money out is written as positive. */
  negate?: boolean;
}

const optionalRoles: ColumnRole[] = ['direction', 'fee', 'balance', 'currency', 'id'];

/** A column that another table of the file has need not be in this one. */
export function choicesFor(table: Table, all: Table[], { columns = {}, negate }: BankOptions): Choices {
  const choices: Choices = { none: [], negate };
  for (const [role, written] of Object.entries(columns) as [ColumnRole, string][]) {
    const isWhole = role !== 'direction' || all.some((each) => each.find(written) !== undefined);
    const [, name = written, marks] = (isWhole ? undefined : /^([^:]*):(.*)$/s.exec(written)) ?? [];
    choices[role] = table.find(name);
    if (choices[role] !== undefined && marks !== undefined) choices.outMarks = marks.split('|');
    if (all.some((each) => each.find(name) !== undefined)) continue;
    if (!/^none$/i.test(name) || !optionalRoles.includes(role))
      throw new InputError(
        `there is no column ${quoted(name)}; there are ${table.columns.map((each) => table.label(each)).join(', ')}`,
      );
    choices.none.push(role);
  }
  return choices;
}
