import LineBreaker from 'linebreak';

const graphemes = new Intl.Segmenter('en', { granularity: 'grapheme' });
const words = new Intl.Segmenter('th', { granularity: 'word' });
/** Scripts without spaces, in which only a dictionary finds the ends of words. */
const unspaced = /[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;

/** What a reader takes for single characters: a letter with its marks. */
export const graphemesOf = (text: string): string[] =>
  Array.from(graphemes.segment(text), ({ segment }) => segment);

/** The pieces between the places where Unicode lets a line end. */
function piecesOf(text: string): string[] {
  const breaker = new LineBreaker(text);
  const pieces: string[] = [];
  for (
    let [start, next] = [0, breaker.nextBreak()];
    next;
    [start, next] = [next.position, breaker.nextBreak()]
  ) {
    const piece = text.slice(start, next.position);
    pieces.push(
      ...(unspaced.test(piece) ? Array.from(words.segment(piece), ({ segment }) => segment) : [piece]),
    );
  }
  return pieces;
}

/** Breaks a paragraph into lines. A word that is wider than a line is broken where it must be. */
export function wrap(paragraph: string, width: number, widthOf: (text: string) => number): string[] {
  if (widthOf(paragraph) <= width) return [paragraph];
  const lines: string[] = [];
  let [line, used] = ['', 0];
  for (const piece of piecesOf(paragraph))
    for (const part of widthOf(piece.trimEnd()) > width ? graphemesOf(piece) : [piece]) {
      if (line !== '' && part.trim() !== '' && used + widthOf(part.trimEnd()) > width) {
        lines.push(line.trimEnd());
        [line, used] = ['', 0];
      }
      line += part;
      used += widthOf(part);
    }
  return [...lines, line.trimEnd()];
}
