import { absolute } from '@counterfoil/money';
import { InputError, Pattern } from '@counterfoil/text';
import type { Expression } from './expression-syntax';
import { calculate, compareValues, isTruthy, negateValue, toAmount, toText } from './value';
import type { ArithmeticOperator, Value } from './value';

/** Gives a name its value, or undefined if it does not know the name. */
export type Scope = (name: string, args: Value[]) => Value | undefined;

const functions = new Map<string, (argument: Value) => Value>([
  ['abs', (value) => ({ ...toAmount(value), quantity: absolute(toAmount(value).quantity) })],
  ['quantity', (value) => ({ ...toAmount(value), commodity: '' })],
  ['commodity', (value) => toAmount(value).commodity],
  ['str', toText],
]);

const orderings = new Map<string, (order: number) => boolean>([
  ['<', (order) => order < 0],
  ['<=', (order) => order <= 0],
  ['>', (order) => order > 0],
  ['>=', (order) => order >= 0],
  ['==', (order) => order === 0],
]);

export function evaluate(expression: Expression, scope: Scope): Value {
  switch (expression.type) {
    case 'literal':
      return expression.value;
    case 'call':
      return call(
        expression.name,
        expression.args.map((argument) => evaluate(argument, scope)),
        scope,
      );
    case 'unary': {
      const operand = evaluate(expression.operand, scope);
      return expression.operator === '-' ? negateValue(operand) : !isTruthy(operand);
    }
    case 'choice':
      return evaluate(
        isTruthy(evaluate(expression.condition, scope)) ? expression.ifTrue : expression.ifFalse,
        scope,
      );
    case 'binary': {
      const { operator } = expression;
      const left = evaluate(expression.left, scope);
      if (operator === '&') return isTruthy(left) && evaluate(expression.right, scope);
      if (operator === '|') return isTruthy(left) ? left : evaluate(expression.right, scope);
      return apply(operator, left, evaluate(expression.right, scope));
    }
  }
}

function call(name: string, args: Value[], scope: Scope): Value {
  const [only] = args;
  const builtIn = args.length === 1 ? functions.get(name) : undefined;
  const value = builtIn !== undefined && only !== undefined ? builtIn(only) : scope(name, args);
  if (value === undefined) throw new InputError(`"${name}" is not known in an expression here`);
  return value;
}

function apply(operator: string, left: Value, right: Value): Value {
  if (operator === '=~' || operator === '!~') {
    const pattern = right instanceof Pattern ? right : new Pattern(toText(right));
    return pattern.test(toText(left)) === (operator === '=~');
  }
  if (operator === '!=') return compareValues(left, right) !== 0;
  const holds = orderings.get(operator);
  if (holds === undefined) return calculate(operator as ArithmeticOperator, left, right);
  const order = compareValues(left, right);
  return order !== undefined && holds(order);
}
