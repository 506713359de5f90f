import type { IsoDate } from '@counterfoil/calendar';
import { Balance, compare, describeAmount, divide, isZero, multiply, negateAmount } from '@counterfoil/money';
import { add, type Amount } from '@counterfoil/money';
import { compareText, InputError, Pattern, quoted } from '@counterfoil/text';

export class DateValue {
  constructor(readonly date: IsoDate) {}
}

/** A number is an amount without a commodity. */
export type Value = null | boolean | string | Amount | Balance | DateValue | Pattern;

export type ArithmeticOperator = '+' | '-' | '*' | '/';

const resultLengthMax = 2_000;

export function isAmount(value: Value): value is Amount {
  return typeof value === 'object' && value !== null && 'quantity' in value;
}

export function isTruthy(value: Value): boolean {
  if (isAmount(value)) return !isZero(value.quantity);
  return value instanceof Balance ? value.amounts().length > 0 : Boolean(value);
}

export function toAmount(value: Value): Amount {
  if (isAmount(value)) return value;
  const amounts = value instanceof Balance ? value.amounts() : undefined;
  if (amounts === undefined || amounts.length > 1)
    throw new InputError(`${describe(value)} is not a single amount`);
  return amounts[0] ?? { quantity: '0', commodity: '' };
}

export function toText(value: Value): string {
  if (value === null) return '';
  if (isAmount(value)) return describeAmount(value);
  if (value instanceof Balance) return value.amounts().map(describeAmount).join(', ');
  if (value instanceof DateValue) return value.date;
  return value instanceof Pattern ? value.source : String(value);
}

export function negateValue(value: Value): Value {
  return value instanceof Balance
    ? Balance.of(value.amounts().map(negateAmount))
    : negateAmount(toAmount(value));
}

export function calculate(operator: ArithmeticOperator, left: Value, right: Value): Value {
  const result = calculateUnbounded(operator, left, right);
  // Repeated squaring or doubling would otherwise fill the memory.
  if (toText(result).length > resultLengthMax)
    throw new InputError('the result of the expression is too long');
  return result;
}

/** Negative, zero or positive, or undefined for values that have no order between them. */
export function compareValues(left: Value, right: Value): number | undefined {
  if (left instanceof DateValue && right instanceof DateValue) return compareText(left.date, right.date);
  if (typeof left === 'string' && typeof right === 'string') return compareText(left, right);
  if (!isNumeric(left) || !isNumeric(right)) return left === right ? 0 : undefined;
  const [first, second] = [toAmount(left), toAmount(right)];
  return haveCommonUnit(first, second) ? compare(first.quantity, second.quantity) : undefined;
}

function calculateUnbounded(operator: ArithmeticOperator, left: Value, right: Value): Value {
  if (operator === '+' && typeof left === 'string') return left + toText(right);
  if (operator === '+') return sum(left, right);
  if (operator === '-') return sum(left, negateValue(right));
  const [first, second] = [toAmount(left), toAmount(right)];
  if (operator === '/' && isZero(second.quantity)) throw new InputError('the expression divides by zero');
  const quantity = (operator === '*' ? multiply : divide)(first.quantity, second.quantity);
  return { quantity, commodity: first.commodity || second.commodity };
}

function sum(left: Value, right: Value): Value {
  if (isAmount(left) && isAmount(right) && left.commodity === right.commodity) {
    return { quantity: add(left.quantity, right.quantity), commodity: left.commodity };
  }
  return Balance.of(
    [left, right].flatMap((value) => (value instanceof Balance ? value.amounts() : toAmount(value))),
  );
}

function isNumeric(value: Value): boolean {
  return isAmount(value) || value instanceof Balance;
}

function haveCommonUnit(left: Amount, right: Amount): boolean {
  return left.commodity === right.commodity || left.commodity === '' || right.commodity === '';
}

function describe(value: Value): string {
  return value === null ? 'nothing' : quoted(toText(value));
}
