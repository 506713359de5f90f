import type { Command } from '@counterfoil/ledger';
import { withTaxes } from '@counterfoil/tax';
import { eventsOfJob } from '../records/run-job';
import type { BookMemory } from '../writer/book-memory';

/** Tax codes are records, which only a job can read. This one records nothing. */
export async function taxedCommand(memory: BookMemory, command: Command, today: string): Promise<Command> {
  let taxed = command;
  await eventsOfJob(memory, { run: (work) => (taxed = withTaxes(work, command)) }, today);
  return taxed;
}
