/** Amounts as banks and spreadsheets spell them. */
import { isQuantity, negate, shiftPoint, tidy, type Quantity } from '@counterfoil/money';
import { currenciesMeantBy } from './currencies';

export type DecimalMark = '.' | ',';

export interface WrittenNumber {
  /** Its value with each mark. Only a number such as 1,234 has two. */
  values: Partial<Record<DecimalMark, Quantity>>;
  /** The currency beside it. */
  unit?: string;
}

const cellLengthMax = 60;
const shape = /^([^\d]*?)([.,]?\d(?:[\d.,' ]*\d)?[.,]?)(?:e([-+]?\d\d?))?([^\d]*)$/i;
const grouped = (group: string): string => `[1-9]\\d{0,2}(?:${group}\\d{2,3})*${group}\\d{3}`;
const bodyShapes: Record<DecimalMark, RegExp> = {
  '.': new RegExp(`^(\\d*|${grouped("[,' ]")})(?:\\.(\\d*))?$`),
  ',': new RegExp(`^(\\d*|${grouped("[.' ]")})(?:,(\\d*))?$`),
};

/** Undefined unless the whole cell is one number, perhaps with a sign and a currency. */
export function readNumberCell(cell: string): WrittenNumber | undefined {
  if (cell.length > cellLengthMax) return undefined;
  if (/^-?\d+\.\d\d$/.test(cell)) return { values: { '.': tidy(cell) } };
  const plain = cell
    .normalize('NFKC')
    .replace(/[\u2010-\u2015\u2212]/g, '-')
    .replace(/[’`]/g, "'")
    .replace(/^\s*'|\p{Cf}/gu, '')
    .replace(/(?<=\p{L})\.|(?<=\d)[.,]--?(?=\s*\D*$)/gu, ' ');
  const [, before = '', body = '', exponent, after = ''] = shape.exec(plain) ?? [];
  const affixes = body === '' ? undefined : readAffixes(before, after);
  if (affixes === undefined) return undefined;
  const values: WrittenNumber['values'] = {};
  for (const mark of ['.', ','] as const) {
    const [matched, whole = '', fraction = ''] = bodyShapes[mark].exec(body) ?? [];
    const written = `${whole.replace(/\D/g, '') || '0'}${fraction && '.'}${fraction}`;
    if (matched === undefined || !isQuantity(written)) continue;
    const size = exponent === undefined ? tidy(written) : shiftPoint(written, Number(exponent));
    values[mark] = affixes.isNegative ? negate(size) : size;
  }
  return (values['.'] ?? values[',']) === undefined ? undefined : { values, unit: affixes.unit };
}

function readAffixes(before: string, after: string): { isNegative: boolean; unit?: string } | undefined {
  if (before.includes('(') !== after.includes(')') || /\)/.test(before) || /\(/.test(after)) return undefined;
  const words = `${before} ${after}`.match(/[-+(]|[^-+()\s]+/g) ?? [];
  const isOut = (word: string): boolean => /^([-(]|dr|db|d|s|od)$/i.test(word);
  const signs = words.filter((word) => isOut(word) || /^(\+|cr|c|h)$/i.test(word));
  const [unit, ...others] = words.filter((word) => !signs.includes(word));
  if (others.length > 0 || (unit !== undefined && currenciesMeantBy(unit).length === 0)) return undefined;
  // A letter before the digits makes a reference such as D1042, and signs that disagree say nothing.
  if (signs.some((sign) => /^\p{L}$/u.test(sign) && !after.includes(sign)) || /^r$/i.test(after.trim()))
    return undefined;
  return signs.every(isOut) || !signs.some(isOut) ? { isNegative: signs.some(isOut), unit } : undefined;
}

/** The mark that these numbers show, if they show one and agree. */
export function markShownBy(numbers: Iterable<WrittenNumber | undefined>): DecimalMark | undefined {
  const shown = new Set<DecimalMark>();
  for (const number of numbers) {
    if (number === undefined) continue;
    if (number.values[','] === undefined) shown.add('.');
    if (number.values['.'] === undefined) shown.add(',');
  }
  return shown.size === 1 ? [...shown][0] : undefined;
}

/** Undefined if the number has two readings and there is no mark to choose by. */
export function quantityOf({ values }: WrittenNumber, mark: DecimalMark | undefined): Quantity | undefined {
  const { '.': withPoint, ',': withComma } = values;
  if (withPoint === undefined || withComma === undefined || withPoint === withComma)
    return withPoint ?? withComma;
  return mark && values[mark];
}
