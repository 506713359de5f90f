/**
 * A hash chain shows that a log is consistent, not that it is the one that was written: whoever can edit it
 * can hash it again. A checkpoint is a signed note of a book's head, kept out of that person's reach.
 */
import type { KeyObject } from 'node:crypto';
import { InputError } from '@counterfoil/text';
import { hasValidSignature, signed, type PublicKey, type Signed } from './keys';

export interface Head {
  book: string;
  position: number;
  hash: string;
}

export interface Checkpoint extends Head, Signed {
  type: 'checkpoint';
  signedAt: string;
}

/** The signing key hands over to another, and is not trusted on any later line. */
export interface Rotation extends Signed {
  type: 'rotation';
  nextKey: PublicKey;
  signedAt: string;
}

export function signCheckpoint({ book, position, hash }: Head, key: KeyObject, now: Date): Checkpoint {
  return signed({ type: 'checkpoint' as const, book, position, hash, signedAt: now.toISOString() }, key);
}

export function signRotation(nextKey: PublicKey, key: KeyObject, now: Date): Rotation {
  return signed({ type: 'rotation' as const, nextKey, signedAt: now.toISOString() }, key);
}

/** Reads JSON Lines of checkpoints and rotations. Any line that the keys do not vouch for is an error. */
export function readCheckpoints(text: string, keys: PublicKey[]): Checkpoint[] {
  const trusted = new Set(keys);
  const retiredOn = new Map<PublicKey, number>();
  const checkpoints: Checkpoint[] = [];
  for (const [index, line] of text.split('\n').entries()) {
    if (line.trim() === '') continue;
    const fault = (cause: string): InputError => new InputError(`line ${index + 1}: ${cause}`);
    const statement = parseStatement(line);
    if (statement === undefined) throw fault('it is neither a checkpoint nor a key rotation');
    if (!hasValidSignature(statement)) throw fault('its signature does not match');
    const { key } = statement;
    if (retiredOn.has(key)) throw fault(`its key was replaced on line ${retiredOn.get(key)}`);
    if (!trusted.has(key)) throw fault(`it is signed with the key ${key}, which is not one of those given`);
    if (statement.type === 'checkpoint') checkpoints.push(statement);
    else {
      retiredOn.set(key, index + 1);
      trusted.add(statement.nextKey);
    }
  }
  return checkpoints;
}

function parseStatement(line: string): Checkpoint | Rotation | undefined {
  let fields: Record<string, unknown>;
  try {
    fields = { ...(JSON.parse(line) as object) };
  } catch {
    return undefined;
  }
  const hasTexts = (...names: string[]): boolean => names.every((name) => typeof fields[name] === 'string');
  const { type, position } = fields;
  const isWhole =
    type === 'rotation'
      ? hasTexts('nextKey')
      : type === 'checkpoint' &&
        hasTexts('book', 'hash') &&
        Number.isSafeInteger(position) &&
        Number(position) > 0;
  return isWhole && hasTexts('key', 'signature', 'signedAt')
    ? (fields as unknown as Checkpoint | Rotation)
    : undefined;
}

/** Holds a log against its checkpoints, an event at a time. */
export class CheckpointWatch {
  /** How many have matched, and the position up to which they vouch for the log. */
  readonly matched = { count: 0, position: 0 };
  /** Furthest first. */
  private waiting: Checkpoint[] | undefined;

  constructor(private readonly checkpoints: Checkpoint[]) {}

  faultAt({ book, position, hash }: Head): string | undefined {
    if (this.waiting === undefined) {
      this.waiting = this.checkpoints
        .filter((one) => one.book === book)
        .sort((a, b) => b.position - a.position);
      if (this.waiting.length === 0) return `it is of the book ${book}, and no checkpoint is`;
    }
    for (let next = this.waiting.at(-1); next?.position === position; next = this.waiting.at(-1)) {
      if (next.hash !== hash) {
        const stretch = `from position ${Math.min(position, this.matched.position + 1)} to here`;
        return `the checkpoint of ${next.signedAt} has another hash, so the log was rewritten somewhere ${stretch}`;
      }
      this.waiting.pop();
      this.matched.count++;
      this.matched.position = position;
    }
    return undefined;
  }

  faultAtEnd(): string | undefined {
    const furthest = this.waiting?.[0];
    return (
      furthest &&
      `the log is cut short: the checkpoint of ${furthest.signedAt} is at position ${furthest.position}`
    );
  }
}
