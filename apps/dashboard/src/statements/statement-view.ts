import type { DrillParameters, StatementAnswer } from '@counterfoil/client';
import type { StatementKind } from '@counterfoil/reports';
import { useRead, type Reading } from '../data/reads';

/** A statement with the parameters that it was read with, which those in the address may be ahead of. */
export interface StatementView {
  position: number;
  statement: StatementAnswer;
  parameters: DrillParameters;
}

export function useStatement(kind: StatementKind, parameters: DrillParameters): Reading<StatementView> {
  return useRead(['statement', kind, parameters], async (client, moment) => {
    const statement = await client.statement(kind, { ...moment, ...parameters });
    return { position: statement.position, statement, parameters };
  });
}
