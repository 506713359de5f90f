/** Unicode's bidirectional algorithm, for lines that mix Arabic or Hebrew with figures and Latin text. */
import bidiFactory from 'bidi-js';
import { graphemesOf } from './wrapping';

const bidi = bidiFactory();

export type Direction = 'ltr' | 'rtl';

/** That of its first letter. */
export const directionOf = (paragraph: string): Direction =>
  bidi.getEmbeddingLevels(paragraph).paragraphs[0]?.level === 1 ? 'rtl' : 'ltr';

/** For each UTF-16 unit of a line, its level. Odd levels run from right to left. */
export const levelsOf = (line: string, direction: Direction): Uint8Array =>
  bidi.getEmbeddingLevels(line, direction).levels;

/** From left to right. At each level from the highest down, every stretch of at least that level is reversed. */
export function inVisualOrder<Run extends { level: number }>(runs: Run[]): Run[] {
  const ordered = [...runs];
  for (let level = Math.max(0, ...runs.map((run) => run.level)); level > 0; level--)
    for (let start = 0; start < ordered.length; start++) {
      let end = start;
      while ((ordered[end]?.level ?? 0) >= level) end++;
      ordered.splice(start, end - start, ...ordered.slice(start, end).reverse());
      start = end;
    }
  return ordered;
}

/**
 * A run as the font engine must be given it. The engine reverses any run of a right-to-left script, even Arabic
 * digits, which read from left to right. It reverses no other, and mirrors no brackets.
 */
export function forShaping(text: string, level: number): string {
  const first = /[^\p{sc=Common}\p{sc=Inherited}]/u.exec(text)?.[0] ?? 'a';
  const isReversedByEngine = /\p{sc=Arabic}/u.test(first) || directionOf(first) === 'rtl';
  const isRightToLeft = level % 2 === 1;
  const mirrored = isRightToLeft ? text.replace(/./gu, (own) => bidi.getMirroredCharacter(own) ?? own) : text;
  return isReversedByEngine === isRightToLeft ? mirrored : graphemesOf(mirrored).reverse().join('');
}
