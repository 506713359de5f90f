/** What `import … from 'counterfoil'` gives. */
import { Engine, type Host } from '@counterfoil/dialects';
import type { JournalFiles } from '@counterfoil/journal';
import { nodeHost } from './node-host';

export { BookClient, ConnectionError, ProblemError, ServerClient } from '@counterfoil/client';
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
export type {
  HostResult,
  LedgerCommandLine,
  MoneyInput,
  NameProvider,
  PostingRow,
  RunOptions,
} from '@counterfoil/dialects';
export type { Value } from '@counterfoil/expressions';
export { filesInMemory, JournalError } from '@counterfoil/journal';
export type { Journal, JournalFiles, JournalItem, JournalProblem } from '@counterfoil/journal';
export type { Entry, EntryDraft, Posting, PostingDraft } from '@counterfoil/ledger';
export type { Amount, Lot, Price } from '@counterfoil/money';
export { InputError } from '@counterfoil/text';

export interface EngineOptions extends Partial<Omit<Host, 'files'>> {
  /** Such as `filesInMemory` gives, or a function that gives them for an encoding. */
  files?: JournalFiles | Host['files'];
}

/** An engine on this machine's files and clock. Any part of that can be replaced. */
export function createEngine(options: EngineOptions = {}): Engine {
  const host = { ...nodeHost(), ...options };
  const { files } = host;
  return new Engine({ ...host, files: typeof files === 'function' ? files : (): JournalFiles => files });
}
