/** Which pages of the text index a commit fills. */
import type { Entry } from '@counterfoil/ledger';
import { pageOf, pagePositions, textPageOf, type TextPage } from '@counterfoil/read-models';
import type { BalanceChanges } from './tables/rows';

/** The positions of the first page that the commit fills, as far as earlier commits wrote them. */
export function storedPartOf({ from, to }: BalanceChanges): { after: number; through: number } | undefined {
  const after = from - (from % pagePositions);
  return after < from && to >= after + pagePositions ? { after, through: from } : undefined;
}

/** `stored` has the entries of `storedPartOf`, read while the checkpoint is locked. */
export function filledPages(
  { from, to, entries }: BalanceChanges,
  stored: { position: number; entry: string }[],
): TextPage[] {
  const first = pageOf(from + 1);
  const pages = Array.from(
    { length: pageOf(to + 1) - first },
    (): { position: number; entry: Entry }[] => [],
  );
  for (const { position, entry } of stored) pages[0]?.push({ position, entry: JSON.parse(entry) as Entry });
  for (const version of entries)
    if (version.since === version.position) pages[pageOf(version.position) - first]?.push(version);
  return pages.map((inPage, index) => textPageOf(first + index, inPage));
}
