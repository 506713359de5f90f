import { addDays, secondsOf } from '@counterfoil/calendar';
import {
  compare,
  divide,
  isZero,
  multiply,
  negate,
  quotientPlaces,
  round,
  type Amount,
} from '@counterfoil/money';
import { compareText, InputError, Pattern } from '@counterfoil/text';
import { mapHoldings, Tally } from './tally';
import {
  Bag,
  DateValue,
  holdingKey,
  holdingsOf,
  isHolding,
  isNumeric,
  kindOf,
  placesOf,
  toHolding,
} from './value';
import type { Holding, Value } from './value';

/** Repeated squaring or doubling would otherwise fill the memory. */
const digitsMax = 2_000;
export const textLengthMax = 100_000;

export function negated(value: Value): Value {
  if (typeof value === 'bigint') return -value;
  if (typeof value === 'boolean') return !value;
  if (Array.isArray(value)) return value.map(negated);
  if (!isNumeric(value)) throw new InputError(`cannot negate ${kindOf(value)}`);
  return mapHoldings(value, (holding) => ({ ...holding, quantity: negate(holding.quantity) }));
}

export function plus(left: Value, right: Value): Value {
  if (left === null) return right;
  if (typeof left === 'bigint' && typeof right === 'bigint') return left + right;
  if (left instanceof DateValue && isNumeric(right)) return moved(left, toInteger(right));
  if (Array.isArray(left)) {
    if (!Array.isArray(right)) return [...left, right];
    if (left.length !== right.length) throw new InputError('cannot add sequences of different lengths');
    return left.map((item, index) => plus(item, right[index] ?? null));
  }
  if (!isNumeric(left) || !isNumeric(right))
    throw new InputError(`cannot add ${kindOf(right)} to ${kindOf(left)}`);
  return new Tally().add(left).add(right).value;
}

export function minus(left: Value, right: Value): Value {
  if (!isNumeric(right) && !Array.isArray(right))
    throw new InputError(`cannot subtract ${kindOf(right)} from ${kindOf(left)}`);
  const difference = plus(left, negated(right));
  return isHolding(difference) && isZero(difference.quantity) ? 0n : difference;
}

export function times(left: Value, right: Value): Value {
  if (typeof left === 'string') {
    const count = Math.max(0, toInteger(right));
    return boundedText(left.repeat(Math.min(count, Math.ceil(textLengthMax / (left.length || 1)) + 1)));
  }
  if (typeof left === 'bigint' && typeof right === 'bigint')
    return BigInt(bounded((left * right).toString()));
  return scaled(left, right, 'multiply', (a, b) => [
    multiply(a.quantity, b.quantity),
    placesOf(a) + placesOf(b),
  ]);
}

export function dividedBy(left: Value, right: Value): Value {
  if (isNumeric(right) && holdingsOf(right).every(({ quantity }) => isZero(quantity)))
    throw new InputError('the expression divides by zero');
  if (typeof left === 'bigint' && typeof right === 'bigint') return left / right;
  return scaled(left, right, 'divide', (a, b) => [
    divide(a.quantity, b.quantity),
    placesOf(a) + placesOf(b) + quotientPlaces,
  ]);
}

export function isEqual(left: Value, right: Value): boolean {
  if (isNumeric(left) && isNumeric(right)) {
    const isCount = typeof left === 'bigint' || typeof right === 'bigint';
    const [these, those] = [holdingsOf(left), holdingsOf(right)];
    const isTwin = (a: Holding, b: Holding): boolean =>
      (isCount || holdingKey(a) === holdingKey(b)) && compare(a.quantity, b.quantity) === 0;
    return these.length === those.length && these.every((a) => those.some((b) => isTwin(a, b)));
  }
  if (Array.isArray(left) && Array.isArray(right)) {
    return left.length === right.length && left.every((item, index) => isEqual(item, right[index] ?? null));
  }
  if (left instanceof Pattern && right instanceof Pattern) return left.source === right.source;
  return left === null || right === null ? left === right : !isLess(left, right) && !isLess(right, left);
}

/** A balance is less than an amount if all of it is. Amounts of two commodities go by the commodities' names. */
export function isLess(left: Value, right: Value): boolean {
  if (isNumeric(left) && isNumeric(right)) {
    return holdingsOf(left).every((a) =>
      holdingsOf(right).every((b) => {
        const isComparable = a.commodity === '' || b.commodity === '' || holdingKey(a) === holdingKey(b);
        return (isComparable ? compare(a.quantity, b.quantity) : compareCommodities(a, b)) < 0;
      }),
    );
  }
  if (left instanceof DateValue && right instanceof DateValue)
    return left.date + (left.time ?? '00:00:00') < right.date + (right.time ?? '00:00:00');
  if (typeof left === 'string' && typeof right === 'string') return left < right;
  if (typeof left === 'boolean' && typeof right === 'boolean') return !left && right;
  if (Array.isArray(left) && Array.isArray(right))
    return left.every((item, index) => isLess(item, right[index] ?? null));
  if (Array.isArray(left) && isNumeric(right)) return left.every((item) => isLess(item, right));
  if (Array.isArray(right) && isNumeric(left)) return right.every((item) => isLess(left, item));
  throw new InputError(`cannot compare ${kindOf(left)} with ${kindOf(right)}`);
}

/** By name; then a plain holding before lots, and lots by price, date and note. */
export function compareCommodities(left: Holding, right: Holding): number {
  const byPrice = (a: Amount | undefined, b: Amount | undefined): number =>
    a && b
      ? compareText(a.commodity, b.commodity) || compare(a.quantity, b.quantity)
      : Number(Boolean(a)) - Number(Boolean(b));
  return (
    compareText(left.commodity, right.commodity) ||
    byPrice(left.lot?.price, right.lot?.price) ||
    compareText(left.lot?.date ?? '', right.lot?.date ?? '') ||
    compareText(left.lot?.note ?? '', right.lot?.note ?? '')
  );
}

export function toInteger(value: Value): number {
  const whole = typeof value === 'string' ? parseInt(value, 10) : Number(round(toHolding(value).quantity, 0));
  if (!Number.isSafeInteger(whole))
    throw new InputError(`${kindOf(value)} is not a whole number that fits here`);
  return whole;
}

export function boundedText(text: string): string {
  if (text.length > textLengthMax)
    throw new InputError(`a text in an expression may have at most ${textLengthMax} characters`);
  return text;
}

function bounded(digits: string): string {
  if (digits.length > digitsMax)
    throw new InputError(`a number in an expression may have at most ${digitsMax} digits`);
  return digits;
}

function scaled(
  left: Value,
  right: Value,
  verb: string,
  operate: (a: Holding, b: Holding) => [string, number],
): Value {
  if (Array.isArray(left)) return left.map((item) => scaled(item, right, verb, operate));
  if (
    !isNumeric(left) ||
    !isNumeric(right) ||
    right instanceof Bag ||
    (left instanceof Bag && toHolding(right).commodity !== '')
  ) {
    throw new InputError(`cannot ${verb} ${kindOf(left)} by ${kindOf(right)}`);
  }
  const factor = toHolding(right);
  return mapHoldings(left instanceof Bag ? left : toHolding(left), (holding) => {
    const [quantity, places] = operate(holding, factor);
    const { commodity, lot } = holding.commodity === '' ? factor : holding;
    return {
      quantity: bounded(quantity),
      commodity,
      lot,
      places: Math.min(places, digitsMax),
      unrounded: holding.unrounded,
    };
  });
}

/** A day moves by days, and a moment by seconds. */
function moved({ date, time }: DateValue, count: number): DateValue {
  if (Math.abs(count) > (time === undefined ? 3e6 : 3e11))
    throw new InputError('the date leaves the calendar');
  if (time === undefined) return new DateValue(addDays(date, count));
  const instant = new Date((secondsOf(date, time) + count) * 1000).toISOString();
  return new DateValue(instant.slice(0, 10), instant.slice(11, 19));
}
