/** Guessing where a line goes from how lines with a like text were coded before. */
import { monthNames } from '@counterfoil/calendar';
import { isNegative } from '@counterfoil/money';
import type { BankMovement, LineMapping, StatementLine } from './records';

export interface CodingSuggestion {
  line: string;
  mapping: LineMapping;
  /** The latest of the lines that it is most like, whose coding this is. */
  like: Pick<StatementLine, 'id' | 'date' | 'description'>;
}

/** Of the weight of both texts' words, the share that they must have in common. */
const likenessMin = 0.6;
const wordsMax = 20;
const months = new Set(monthNames.flatMap((name) => [name, name.slice(0, 3)]));

/** Dates, references and card numbers differ between lines that mean the same. */
const isTelling = (word: string): boolean =>
  /\p{L}/u.test(word) && !/\d/.test(word) && !months.has(word.toLowerCase());

function wordsOf({ description }: BankMovement): Set<string> {
  const words =
    description
      .normalize('NFKC')
      .toLowerCase()
      .match(/[\p{L}\p{M}\d]+/gu) ?? [];
  return new Set(words.filter(isTelling).slice(0, wordsMax));
}

/** The longest run of a description that is likely to come again: what a rule made from the line looks for. */
export function lastingTextOf(description: string): string {
  const runs: string[][] = [[]];
  for (const word of description.normalize().trim().split(/\s+/))
    if (isTelling(word) || /^[&+]$/.test(word)) runs.at(-1)?.push(word);
    else runs.push([]);
  const longest = runs
    .map((run) => run.join(' '))
    .reduce((most, run) => (run.length > most.length ? run : most));
  return longest || description.trim();
}

interface Precedent {
  line: StatementLine;
  words: Set<string>;
}

const keyOf = (line: BankMovement, word: string): string => `${isNegative(line.amount) ? '-' : '+'}${word}`;

/**
 * Learns from `earlier`, newest first, and gives a function that suggests. A word counts for less the more
 * different texts have it, so that "card payment" makes no two lines alike.
 */
export function suggesterFor(
  earlier: StatementLine[],
  open: StatementLine[],
): (line: StatementLine) => CodingSuggestion | undefined {
  const textsWith = new Map<string, number>();
  const byWord = new Map<string, Precedent[]>();
  const texts = new Set<string>();
  const coded = earlier.filter(({ state, parts }) => state === 'imported' && parts?.length === 1);
  for (const [index, line] of [...coded, ...open].entries()) {
    const words = wordsOf(line);
    const text = keyOf(line, [...words].sort().join(' '));
    if (texts.has(text)) continue;
    texts.add(text);
    const precedent = { line, words };
    for (const word of words) {
      textsWith.set(word, (textsWith.get(word) ?? 0) + 1);
      const key = keyOf(line, word);
      if (index < coded.length && byWord.get(key)?.push(precedent) === undefined)
        byWord.set(key, [precedent]);
    }
  }
  const weightOf = (words: string[]): number =>
    words.reduce((total, word) => total + 1 / Math.sqrt(textsWith.get(word) ?? 1), 0);

  return (line) => {
    const words = [...wordsOf(line)];
    const own = weightOf(words);
    // A text that is like enough cannot lack all of the rarest words that make up the rest of the weight.
    const rarest = words.toSorted((a, b) => weightOf([b]) - weightOf([a]));
    const needed = rarest.filter((_, at) => weightOf(rarest.slice(0, at)) <= own * (1 - likenessMin));
    let best: { line: StatementLine; likeness: number } | undefined;
    for (const other of new Set(needed.flatMap((word) => byWord.get(keyOf(line, word)) ?? []))) {
      const shared = weightOf(words.filter((word) => other.words.has(word)));
      const likeness = shared / (own + weightOf([...other.words]) - shared);
      if (likeness >= likenessMin && likeness > (best?.likeness ?? 0)) best = { line: other.line, likeness };
    }
    if (best === undefined) return undefined;
    const { id, date, description, parts: [part] = [] } = best.line;
    const { account, unit, customer, vendor, receiptType, taxCode } = part ?? {};
    return {
      line: line.id,
      mapping: { account, unit, customer, vendor, receiptType, taxCode },
      like: { id, date, description },
    };
  };
}
