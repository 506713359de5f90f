import { InputError, quoted } from '@counterfoil/text';
import type { Amount } from './amount';
import type { CommodityStyle } from './amount-format';
import { decimalPlaces, negate, quantityDigitsMax, shiftPoint, tidy, type Quantity } from './quantity';

type Mark = '.' | ',';

/** How to read a number such as `1,000`, which Ledger takes for a thousand and hledger for one. */
export interface NumberSyntax {
  dialect: 'ledger' | 'hledger';
  decimalMarkOf(commodity: string): Mark | undefined;
  /** Refuses a number that hledger accepts but its author may have meant otherwise. */
  refusesDoubt?: boolean;
}

export interface WrittenAmount {
  amount: Amount;
  style: CommodityStyle;
  /** The offset just after the amount. */
  end: number;
}

interface WrittenNumber {
  quantity: Quantity;
  decimalMark: Mark;
  groupMark?: string;
  groupSizes?: number[];
}

const ledgerSymbol = String.raw`"[^"\n]+"|[^\s\d.,;:?!\-\u2212+*/^&|=<>{}[\]()@"]+`;
const hledgerSymbol = String.raw`"[^"\n]+"|[^\s\d.;\-\u2212+*={}[\]()@"]+`;
// The gap is matched together with the sign, because two adjacent runs of spaces would make the pattern
// backtrack.
const amountShape = (symbol: string, gap: string, number: string): RegExp =>
  new RegExp(
    String.raw`([-+\u2212]?)\s*(?:(${symbol})(\s*)(?:([-+\u2212])${gap})?(${number})|(${number})(?:(\s*)(${symbol}))?)`,
    'y',
  );
const shapes = {
  ledger: amountShape(ledgerSymbol, '', String.raw`[.,]?\d(?:[\d.,]*\d)?`),
  hledger: amountShape(
    hledgerSymbol,
    String.raw`\s*`,
    String.raw`[.,]?\d(?:[\d.,]|[ \u00a0\u2002\u2003\u2007-\u2009\u202f\u205f](?=\d))*(?:[eE][-+]?\d+)?`,
  ),
};

/** A word processor's minus sign must not become part of a commodity. */
const isMinus = (sign: string | undefined): boolean => sign === '-' || sign === '\u2212';

/** Reads the amount that starts at `offset`, if one does. */
export function scanAmount(text: string, offset: number, syntax: NumberSyntax): WrittenAmount | undefined {
  const shape = shapes[syntax.dialect];
  shape.lastIndex = offset;
  const match = shape.exec(text);
  if (match === null) return undefined;
  const commodity = unquoteCommodity(match[2] ?? match[8] ?? '');
  const { quantity, decimalMark, groupMark, groupSizes } = readNumber(
    match[5] ?? match[6] ?? '',
    commodity,
    syntax,
  );
  const style: CommodityStyle = {
    side: match[2] === undefined ? 'suffix' : 'prefix',
    spaced: Boolean(match[3] ?? match[7]),
    precision: decimalPlaces(quantity),
    decimalMark,
  };
  if (groupMark !== undefined) style.groupMark = groupMark;
  if (groupSizes !== undefined) style.groupSizes = groupSizes;
  const negative = isMinus(match[1]) !== isMinus(match[4]);
  const amount = { quantity: negative ? negate(quantity) : quantity, commodity };
  return { amount, style, end: offset + match[0].length };
}

export function unquoteCommodity(symbol: string): string {
  return symbol.startsWith('"') ? symbol.slice(1, -1) : symbol;
}

function readNumber(written: string, commodity: string, syntax: NumberSyntax): WrittenNumber {
  if (written.length > quantityDigitsMax) {
    throw new InputError(`a number may have at most ${quantityDigitsMax} digits`);
  }
  const declared = syntax.decimalMarkOf(commodity);
  if (declared !== ',' && /^\d+(\.\d+)?$/.test(written)) return { quantity: tidy(written), decimalMark: '.' };

  const [digits = '', exponent] = written.split(/e/i);
  const decimalMark = chooseDecimalMark(digits, declared, syntax.dialect);
  const [whole = '', fraction = '', ...surplus] = digits.split(decimalMark);
  const groupMark = /\D/.exec(whole)?.[0];
  const groups = groupMark === undefined ? [whole || '0'] : whole.split(groupMark);
  const groupShape = syntax.dialect === 'ledger' ? /^(\d{3})+$/ : /^\d+$/;
  const isWellGrouped = groups.every((group, at) => (at === 0 ? /^\d+$/ : groupShape).test(group));
  if (surplus.length > 0 || /\D/.test(fraction) || !isWellGrouped) {
    const reading = `with "${decimalMark}" as the decimal mark`;
    throw new InputError(`the marks in the number ${quoted(written)} are misplaced (read ${reading})`);
  }
  if (syntax.refusesDoubt && syntax.dialect === 'hledger') {
    const isOddlyGrouped = groupMark !== undefined && groups.at(-1)?.length !== 3;
    if (isOddlyGrouped || (declared === undefined && /^[1-9]\d{0,2},\d{3}$/.test(digits))) {
      throw new InputError(
        `the number ${quoted(written)} can be read in two ways; declare the decimal mark or name the dialect`,
      );
    }
  }
  const quantity = tidy(groups.join('') + (fraction === '' ? '' : `.${fraction}`));
  const sizes = groups
    .map(({ length }) => length)
    .filter((length, at, all) => at > 0 || length >= (all[1] ?? Infinity))
    .reverse();
  const groupSizes = syntax.dialect === 'hledger' && sizes.some((size) => size !== 3) ? sizes : undefined;
  if (exponent === undefined) return { quantity, decimalMark, groupMark, groupSizes };
  if (groupMark !== undefined)
    throw new InputError(`the number ${quoted(written)} cannot have both digit groups and an exponent`);
  if (Math.abs(Number(exponent)) + digits.length > quantityDigitsMax) {
    throw new InputError(`the exponent in ${quoted(written)} is too large`);
  }
  return { quantity: shiftPoint(quantity, Number(exponent)), decimalMark, groupMark };
}

function chooseDecimalMark(
  digits: string,
  declared: Mark | undefined,
  dialect: NumberSyntax['dialect'],
): Mark {
  if (dialect === 'ledger' && declared === ',') return ',';
  const marks = digits.replace(/[^.,]/g, '');
  const last = marks.at(-1) as Mark | undefined;
  if (last === undefined) return declared ?? '.';
  const other = last === '.' ? ',' : '.';
  if (marks.includes(other)) return last;
  if (dialect === 'ledger') return last === ',' && !/,(\d{3})+$/.test(digits) ? ',' : '.';
  if (marks.length > 1) return other;
  return /\s/.test(digits) || !/\d[.,]\d/.test(digits) ? last : (declared ?? last);
}
