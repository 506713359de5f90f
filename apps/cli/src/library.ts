/** What `import … from 'counterfoil'` gives. */
import { Engine, type Host } from '@counterfoil/dialects';
import { nodeHost } from './node-host';

export { BookClient, ConnectionError, ProblemError } from '@counterfoil/client';
export type * from '@counterfoil/client';
export { Books, Engine, Money } from '@counterfoil/dialects';
export type {
  AccountNode,
  Arguments,
  Host,
  HostFunction,
  HostValue,
  JournalInput,
} from '@counterfoil/dialects';
export type { MoneyInput, NameProvider, PostingRow, RunOptions } from '@counterfoil/dialects';
export { filesInMemory, JournalError } from '@counterfoil/journal';
export type { JournalFiles, JournalItem, JournalProblem } from '@counterfoil/journal';
export type { Entry, EntryDraft, Posting, PostingDraft } from '@counterfoil/ledger';
export type { Amount, Lot, Price } from '@counterfoil/money';
export { InputError } from '@counterfoil/text';

/** An engine on this machine's files and clock. Any part of that can be replaced. */
export function createEngine(host: Partial<Host> = {}): Engine {
  return new Engine({ ...nodeHost(), ...host });
}
