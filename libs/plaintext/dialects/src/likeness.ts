import type { Entry } from '@counterfoil/ledger';
import type { ReportSource } from '@counterfoil/reports';

const comparedLengthMax = 60;

export async function latestFirst(source: ReportSource): Promise<Entry[]> {
  const entries: Entry[] = [];
  for await (const page of source.entries()) for (const { entry } of page) entries.push(entry);
  return entries.reverse();
}

/** The entries whose payee is most like the text, if any is like it at all. Their order is kept. */
export function entriesLike(text: string, entries: Entry[]): Entry[] {
  const wanted = text.toLowerCase().slice(0, comparedLengthMax);
  const scores = new Map<string, number>();
  const scoreOf = ({ description }: Entry): number => {
    let score = scores.get(description);
    if (score === undefined) {
      const payee = description.toLowerCase();
      scores.set(
        description,
        (score = payee === wanted ? wanted.length + 1 : longestSharedRun(wanted, payee)),
      );
    }
    return score;
  };
  const best = entries.reduce((most, entry) => Math.max(most, scoreOf(entry)), 0);
  return best >= Math.min(wanted.length, Math.max(4, wanted.length / 2)) && best > 0
    ? entries.filter((entry) => scoreOf(entry) === best)
    : [];
}

function longestSharedRun(first: string, second: string): number {
  let longest = 0;
  for (let start = 0; start + longest < first.length; start++) {
    while (start + longest < first.length && second.includes(first.slice(start, start + longest + 1)))
      longest++;
  }
  return longest;
}
