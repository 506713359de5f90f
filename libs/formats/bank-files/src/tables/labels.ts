/** Knows the rows that state a balance or a total by their labels. */
import { readDateCell, readNumberCell } from '@counterfoil/journal';
import { Heading, patternOf, phrasesOf, plain, says, type Side } from './words';

export interface Label {
  kind: 'opening' | 'closing' | 'balance' | 'total';
  /** No movement has this text. */
  isCertain: boolean;
  /** Of a total that is only of money in, or only of money out. */
  side?: Side;
  column: number;
}

const labelLengthMax = 80;
const topics = [
  ['opening', 'opening', true],
  ['closing', 'closing', true],
  ['dayBalance', 'balance', true],
  ['turnover', 'total', true],
  ['total', 'total', false],
  ['balanceRow', 'balance', false],
] as const;

let patterns: { whole: RegExp; within: RegExp }[] | undefined;
let anyLabel: RegExp | undefined;

/** Less a date or a figure at its end, as in "Balance as of 31/03/2026". */
function wording(cell: string): string {
  const text = plain(cell);
  if (!/\d/.test(text)) return text;
  const words = text.replace(/ ?\d.*/, '').split(' ');
  const dropped = [2, 1].find((count) => words.length > count && says(words.slice(-count).join(' '), 'asOf'));
  return words.slice(0, words.length - (dropped ?? 0)).join(' ');
}

/** In a row that has a date of its own, the label must be the whole cell. */
export function labelOf(cell: string, column: number, isDated: boolean): Label | undefined {
  if (cell.length > labelLengthMax || !/\p{L}/u.test(cell)) return undefined;
  anyLabel ??= patternOf(topics.flatMap(([topic]) => phrasesOf(topic)));
  patterns ??= topics.map(([topic]) => ({
    whole: patternOf(phrasesOf(topic)),
    within: patternOf(
      phrasesOf(topic).flatMap((phrase) =>
        /[\u2e80-\uffff]/.test(phrase) ? `*${phrase}*` : [`${phrase} *`, `* ${phrase}`],
      ),
    ),
  }));
  const text = wording(cell);
  if (isDated && !anyLabel.test(` ${text} `)) return undefined;
  const found = topics.find((_, at) => patterns?.[at]?.[isDated ? 'whole' : 'within'].test(` ${text} `));
  if (found === undefined) return undefined;
  const [, kind, isCertain] = found;
  const sides =
    kind === 'total' && !isDated ? text.split(' ').flatMap((word) => new Heading(word).side ?? []) : [];
  const side = new Set(sides).size === 1 && sides[0] !== 'both' ? sides[0] : undefined;
  return { kind, isCertain: isCertain || !isDated, side, column };
}

export function labelIn(
  cells: string[],
  isDated = cells.some((cell) => /\d/.test(cell) && readDateCell(cell)),
): Label | undefined {
  for (const [column, cell] of cells.entries()) {
    const label = labelOf(cell, column, isDated);
    if (label !== undefined) return label;
  }
  return undefined;
}

/** The figure after a label: in its own cell, or the next number of its row. */
export function figureAfter(cells: string[], { column }: Label): string | undefined {
  const isFigure = (cell: string): boolean =>
    readNumberCell(cell) !== undefined && readDateCell(cell) === undefined;
  const own = /[:：]\s*([^:：]+)$/.exec(cells[column] ?? '')?.[1] ?? '';
  const next = cells
    .slice(column + 1)
    .find((cell) => isFigure(cell) || (/\p{L}{4}/u.test(cell) && !readDateCell(cell)));
  return [own, next ?? ''].find(isFigure);
}
