import { InputError, Pattern } from '@counterfoil/text';
import { boundedText, dividedBy, isEqual, isLess, minus, negated, plus, times } from './arithmetic';
import type { Binding, Environment, Scope } from './environment';
import type { Expression } from './expression-syntax';
import { ParsedFormat } from './format-syntax';
import { callBuiltIn } from './functions';
import { Callable, kindOf, Subject, type Resolver, type Value } from './value';

export const stepsMax = 100_000;
const callDepthMax = 100;

// Shared by evaluations that start inside one another, as a valuation function's does.
interface Budget {
  steps: number;
  depth: number;
}
const budgets = new WeakMap<Environment, Budget>();

export function evaluate(
  expression: Expression,
  scope: Scope,
  bindings = scope.environment.definitions,
): Value {
  let budget = budgets.get(scope.environment);
  if (budget === undefined) budgets.set(scope.environment, (budget = { steps: 0, depth: 0 }));
  if (budget.depth === 0) budget.steps = 0;
  const evaluation = new Evaluation(scope, budget);
  return evaluation.deeper(() => evaluation.value(expression, bindings));
}

export function holds(expression: Expression, scope: Scope): boolean {
  return scope.environment.display.isTrue(evaluate(expression, scope));
}

/** The bindings with the expression's definitions added. */
export function withDefinitions(expression: Expression, outer: Binding | undefined): Binding | undefined {
  if (expression.type === 'define') return { name: expression.name, body: expression.body, outer };
  return expression.type === 'steps'
    ? expression.items.reduce((sofar, item) => withDefinitions(item, sofar), outer)
    : outer;
}

class Evaluation {
  constructor(
    private readonly scope: Scope,
    private readonly budget: Budget,
  ) {}

  deeper(work: () => Value): Value {
    if (this.budget.depth >= callDepthMax)
      throw new InputError(`the expression calls itself more than ${callDepthMax} deep`);
    this.budget.depth++;
    try {
      return work();
    } finally {
      this.budget.depth--;
    }
  }

  value(expression: Expression, bindings: Binding | undefined): Value {
    if (++this.budget.steps > stepsMax)
      throw new InputError(`the expression takes more than ${stepsMax} steps`);
    const { display } = this.scope.environment;
    switch (expression.type) {
      case 'literal':
        return expression.value;
      case 'name':
        return this.named(expression.name, undefined, bindings);
      case 'call':
        return this.call(expression.callee, expression.args, bindings);
      case 'member':
        return this.about(this.value(expression.owner, bindings)).value(expression.member, bindings);
      case 'unary': {
        const operand = this.value(expression.operand, bindings);
        return expression.operator === '-' ? negated(operand) : !display.isTrue(operand);
      }
      case 'choice':
        return this.value(
          display.isTrue(this.value(expression.condition, bindings)) ? expression.ifTrue : expression.ifFalse,
          bindings,
        );
      case 'binary': {
        const { operator, right } = expression;
        const left = this.value(expression.left, bindings);
        if (operator === '&') return display.isTrue(left) && this.value(right, bindings);
        if (operator === '|') return display.isTrue(left) ? left : this.value(right, bindings);
        return this.apply(operator, left, this.value(right, bindings));
      }
      case 'list':
        return expression.items.map((item) => this.value(item, bindings));
      case 'steps': {
        let [result, known]: [Value, Binding | undefined] = [null, bindings];
        for (const item of expression.items)
          [result, known] = [this.value(item, known), withDefinitions(item, known)];
        return result;
      }
      case 'lambda':
        return new Callable((args) => {
          const { parameters, body } = expression;
          if (args.length > parameters.length)
            throw new InputError(
              `a function of ${parameters.length} parameters was given ${args.length} arguments`,
            );
          const inner = parameters.reduce(
            (outer: Binding | undefined, name, index) => ({ name, value: args[index] ?? null, outer }),
            bindings,
          );
          return this.deeper(() => this.value(body, inner));
        });
      case 'define':
        return null;
    }
  }

  private call(callee: Expression, args: Expression[], bindings: Binding | undefined): Value {
    if (callee.type === 'name' && callee.name === 'format' && args[0] !== undefined) {
      const { display, syntax } = this.scope.environment;
      const format = new ParsedFormat(display.text(this.value(args[0], bindings)), syntax);
      return this.deeper(() =>
        boundedText(format.fill(this.scope.environment, (field) => evaluate(field, this.scope))),
      );
    }
    if (callee.type === 'name' && (callee.name === 'any' || callee.name === 'all'))
      return this.quantify(callee.name, args, bindings);
    const values = args.map((argument) => this.value(argument, bindings));
    return callee.type === 'name'
      ? this.named(callee.name, values, bindings)
      : invoke(this.value(callee, bindings), values);
  }

  /** `any(test)` tries the entry's postings; `any(test, false)` leaves out the one at hand. */
  private quantify(
    name: 'any' | 'all',
    [test, withOwn]: Expression[],
    bindings: Binding | undefined,
  ): boolean {
    const { display } = this.scope.environment;
    const postings = this.scope.resolve?.('posts', [
      withOwn === undefined || display.isTrue(this.value(withOwn, bindings)),
    ]);
    if (test === undefined || !Array.isArray(postings))
      throw new InputError(`${name}() needs a test, and postings to try it on`);
    const passes = (posting: Value): boolean => display.isTrue(this.about(posting).value(test, bindings));
    return name === 'any' ? postings.some(passes) : postings.every(passes);
  }

  private named(name: string, args: Value[] | undefined, bindings: Binding | undefined): Value {
    const { environment, resolve } = this.scope;
    const bound = find(name, bindings);
    if (bound !== undefined) return this.bound(bound, args);
    let value = resolve?.(name, args ?? []);
    if (value === undefined) value = environment.resolve?.(name, args ?? []);
    if (value === undefined) value = callBuiltIn(name, args ?? [], environment);
    if (value !== undefined) return value;
    // Falling back on the latest definitions lets a function call itself, or one defined after it.
    const later = find(name, environment.definitions);
    if (later === undefined) throw new InputError(`"${name}" is not known in an expression here`);
    return this.bound(later, args);
  }

  private bound(binding: Binding, args: Value[] | undefined): Value {
    const value =
      'value' in binding ? binding.value : this.deeper(() => this.value(binding.body, binding.outer));
    return args === undefined ? value : invoke(value, args);
  }

  private about(owner: Value): Evaluation {
    if (!(owner instanceof Subject)) throw new InputError(`${kindOf(owner)} has no parts to name with "."`);
    const resolve: Resolver = (name, args) => {
      const own = owner.resolve(name, args);
      return own === undefined ? this.scope.resolve?.(name, args) : own;
    };
    return new Evaluation({ environment: this.scope.environment, resolve }, this.budget);
  }

  private apply(operator: string, leftValue: Value, rightValue: Value): Value {
    const { display } = this.scope.environment;
    const [left = null, right = null] = [leftValue, rightValue].map((value) =>
      value instanceof Subject ? value.label : value,
    );
    switch (operator) {
      case '=~':
      case '!~':
        return (
          (right instanceof Pattern ? right : new Pattern(display.text(right))).test(display.text(left)) ===
          (operator === '=~')
        );
      case '==~': {
        const source = right instanceof Pattern ? right.source : display.text(right);
        const [whole = false, ...groups] =
          new Pattern(`(${source})`).groupsIn(display.text(left), 'first') ?? [];
        return groups.length === 0 ? whole : [whole, ...groups];
      }
      case '==':
      case '!=':
        return isEqual(left, right) === (operator === '==');
      case '<':
      case '>=':
        return isLess(left, right) === (operator === '<');
      case '>':
      case '<=':
        return isLess(right, left) === (operator === '>');
      case '+':
        return typeof left === 'string' ? boundedText(left + display.text(right)) : plus(left, right);
      case '-':
        return minus(left, right);
      default:
        return operator === '*' ? times(left, right) : dividedBy(left, right);
    }
  }
}

function find(name: string, bindings: Binding | undefined): Binding | undefined {
  let binding = bindings;
  while (binding !== undefined && binding.name !== name) binding = binding.outer;
  return binding;
}

function invoke(callee: Value, args: Value[]): Value {
  if (callee instanceof Callable) return callee.call(args);
  throw new InputError(`${kindOf(callee)} cannot be called`);
}
