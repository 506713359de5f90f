import type { Annotations } from '@counterfoil/ledger';

/** hledger's tags: `name: value` anywhere in a line of comment, the value ending at a comma. */
export function hledgerTagsIn(text: string): [name: string, value: string][] {
  return text.split(',').flatMap((part): [string, string][] => {
    const match = /(?:^|[\s:])([^\s:]+):(.*)/.exec(part);
    return match === null ? [] : [[match[1] ?? '', match[2]?.trim() ?? '']];
  });
}

/** Every value of every tag. `tags` keeps only the last of a name that is written twice, but the note has all. */
export function tagPairsOf({ tags = {}, note }: Annotations): [name: string, value: string][] {
  const written = note?.split('\n').flatMap(hledgerTagsIn) ?? [];
  return Object.entries(tags).flatMap((pair) => {
    const repeats = written.filter(([name]) => name === pair[0]);
    return repeats.length > 1 ? repeats : [pair];
  });
}
