import { hash } from 'node:crypto';
import type { RefusedMessage } from '@counterfoil/contract';

export const listedRefusalsMax = 1_000;

export interface RefusalNews {
  refused: RefusedMessage[];
  accepted: Pick<RefusedMessage, 'source' | 'id'>[];
}

/** The latest refusals of each book's inbox, for people to look at. A refusal is no part of the books. */
export interface RefusedMessages {
  /** A refusal replaces an earlier one with the same source and id. Accepting such a message removes it. */
  note(book: string, news: RefusalNews): Promise<void>;
  /** Newest first. */
  list(book: string): Promise<RefusedMessage[]>;
  close(): Promise<void>;
}

/** What a store removes, and then adds in this order. */
export function refusalRows({ refused, accepted }: RefusalNews): {
  removed: string[];
  added: [name: string, message: string][];
} {
  const nameOf = ({ source, id, excerpt }: Partial<RefusedMessage>): string =>
    hash('sha256', JSON.stringify([source, id, id === undefined ? excerpt : '']), 'base64url');
  const added = new Map(
    refused.slice(-listedRefusalsMax).map((message) => [nameOf(message), JSON.stringify(message)]),
  );
  return { removed: [...accepted.map(nameOf), ...added.keys()], added: [...added] };
}
