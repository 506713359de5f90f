import {
  Bag,
  evaluate,
  isHolding,
  isLess,
  Subject,
  withLotDetails,
  type Expression,
  type Scope,
  type Value,
} from '@counterfoil/expressions';
import { isZero } from '@counterfoil/money';

/** Sorts by a list of keys, each descending if it has a minus before it. Balances have no order, and are passed over. */
export function sortedBy<Item>(items: Item[], by: Expression, scopeOf: (item: Item) => Scope): Item[] {
  const terms = (by.type === 'list' ? by.items : [by]).map((term) =>
    term.type === 'unary' && term.operator === '-'
      ? { expression: term.operand, sign: -1 }
      : { expression: term, sign: 1 },
  );
  const keyOf = (expression: Expression, scope: Scope): Value => {
    const value = evaluate(expression, scope);
    if (value instanceof Subject) return value.label;
    return isHolding(value) && isZero(value.quantity) ? 0n : withLotDetails(value, {});
  };
  const keyed = items.map((item) => {
    const scope = scopeOf(item);
    return { item, keys: terms.map(({ expression }) => keyOf(expression, scope)) };
  });
  keyed.sort((left, right) => {
    for (const [index, { sign }] of terms.entries()) {
      const order = compareValues(left.keys[index] ?? null, right.keys[index] ?? null);
      if (order !== 0) return order * sign;
    }
    return 0;
  });
  return keyed.map(({ item }) => item);
}

/** Nothing comes first. */
export function compareValues(left: Value, right: Value): number {
  if (left instanceof Bag || right instanceof Bag) return 0;
  if (left === null || right === null) return Number(right === null) - Number(left === null);
  return isLess(left, right) ? -1 : Number(isLess(right, left));
}
