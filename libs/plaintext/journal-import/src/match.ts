/**
 * Compares a file with what earlier imports left in a book. A source is a name for a file over time; by
 * default the file's own name. Records are counted, not merely looked up, so two identical transactions
 * are two entries, and their order and place in the file do not matter.
 */
import type { ImportSource } from '@counterfoil/ledger';
import { kindOfFingerprint, type ImportFact } from './fingerprint';

/** A record that an import put in the book and none has taken back. */
export interface HeldRecord {
  id: string;
  fingerprint: string;
  source: string;
}

export interface Matching {
  /** For each of the file's records, whether the book has it. */
  isHeld: boolean[];
  /** What the file once gave the book and no longer has. */
  missing: HeldRecord[];
  covers: string[];
  /** The file shares some entries with an unrelated source, and may or may not mean the same ones. */
  doubt?: { source: string; shared: number };
}

export interface MatchRequest {
  source: string;
  /** The user named the source, so nothing is guessed about it. */
  isNamed: boolean;
  /** A bank's files overlap, so what they share is simply held. */
  isStatement: boolean;
  fingerprints: string[];
  sources: ReadonlyMap<string, ImportSource>;
  factsBySource: ReadonlyMap<string, ImportFact[]>;
}

export function matchRecords({
  source,
  isNamed,
  isStatement,
  fingerprints,
  sources,
  factsBySource,
}: MatchRequest): Matching {
  const matching: Matching = {
    isHeld: fingerprints.map(() => false),
    missing: [],
    covers: [...(sources.get(source)?.covers ?? [])],
  };
  const claim = (name: string): { indexes: number[]; left: HeldRecord[] } =>
    claimRecords(heldIn(name, factsBySource.get(name) ?? []), fingerprints, matching.isHeld);
  const take = ({ indexes, left }: ReturnType<typeof claim>, isOwn: boolean): void => {
    for (const index of indexes) matching.isHeld[index] = true;
    if (isOwn) matching.missing = matching.missing.concat(left);
  };

  const own = [source, ...matching.covers];
  for (const name of own) take(claim(name), true);
  for (const [name, { covers }] of sources) {
    if (own.includes(name)) continue;
    const claimed = claim(name);
    const shared = entryCount(claimed.indexes.map((index) => fingerprints[index] ?? ''));
    const unshared = entryCount(claimed.left.map(({ fingerprint }) => fingerprint));
    const unheld = entryCount(fingerprints.filter((_, index) => !matching.isHeld[index]));
    // A file that includes this one may have brought its newer records.
    if (covers.includes(source)) take(claimed, false);
    else if (isNamed) continue;
    // Two files may include one list of prices or budgets, and a budget must not count twice.
    else if (shared === 0) take(claimed, false);
    else if (shared > unshared) {
      // Most of that source is here: it is this file under an old name, or one that this file now includes.
      take(claimed, true);
      matching.covers.push(name);
    } else if (shared === unheld || isStatement) take(claimed, false);
    else matching.doubt ??= { source: name, shared };
  }
  return matching;
}

function heldIn(source: string, facts: ImportFact[]): HeldRecord[] {
  const takenBack = new Set(facts.filter(([, fingerprint]) => fingerprint === null).map(([id]) => id));
  return facts.flatMap(([id, fingerprint]) =>
    fingerprint === null || takenBack.has(id) ? [] : { id, fingerprint, source },
  );
}

function claimRecords(
  held: HeldRecord[],
  fingerprints: string[],
  isHeld: boolean[],
): { indexes: number[]; left: HeldRecord[] } {
  const spare = new Map<string, number>();
  for (const { fingerprint } of held) spare.set(fingerprint, (spare.get(fingerprint) ?? 0) + 1);
  const takeOne = (fingerprint: string): boolean => {
    const count = spare.get(fingerprint) ?? 0;
    if (count > 0) spare.set(fingerprint, count - 1);
    return count > 0;
  };
  const indexes = fingerprints.flatMap((fingerprint, index) =>
    !isHeld[index] && takeOne(fingerprint) ? index : [],
  );
  // Of identical records, the latest are the ones left over.
  return {
    indexes,
    left: held
      .toReversed()
      .filter(({ fingerprint }) => takeOne(fingerprint))
      .reverse(),
  };
}

function entryCount(fingerprints: string[]): number {
  return fingerprints.filter((fingerprint) => kindOfFingerprint(fingerprint) === 'entry').length;
}
