/**
 * A line or account has four figures: the amount that is counted, the total of those, and each as it is shown.
 * The report's basis and steps define them, and expressions can name them.
 */
import {
  DateValue,
  dividedBy,
  evaluate,
  holdingOf,
  isLess,
  lotValueOf,
  mapHoldings,
  minus,
  negated,
  percentage,
  pinnedAt,
  postingResolver,
  withLotDetails,
  type Environment,
  type Expression,
  type Holding,
  type Resolver,
  type Scope,
  type Value,
} from '@counterfoil/expressions';
import { postingStatus } from '@counterfoil/ledger';
import { momentOf } from '@counterfoil/money';
import type { Market } from '@counterfoil/reports';
import { atMarket } from '../../market-history';
import { amountOf, dateOfLine, valueDateOf, type Line } from './line';
import type { Basis, FigureName, FigureStep, ListingSpec } from './spec';

/** A line or an account, as far as figures care. */
export interface Measured {
  /** By the report's basis. */
  amount(): Value;
  total(): Value;
  count: number;
  /** When it is valued. */
  moment(): string;
  isFinal: boolean;
  parentTotal?: () => Value;
  /** Its own names in expressions. */
  resolve: Resolver;
}

type Figure = (subject: Measured) => Value;

const figureByName = new Map<string, FigureName>([
  ['amount_expr', 'amount'],
  ['total_expr', 'total'],
  ['display_amount', 'displayAmount'],
  ['t', 'displayAmount'],
  ['display_total', 'displayTotal'],
  ['T', 'displayTotal'],
]);

const countedNames = ['amount_expr', 'total_expr', 'total', 'O'];

const itemOf = (value: Value, index: number): Value =>
  Array.isArray(value) ? (value[index] ?? 0n) : index === 0 ? value : 0n;

export class Figures {
  private readonly figures: Record<FigureName, Figure> = {
    amount: (subject) => subject.amount(),
    total: (subject) => subject.total(),
    displayAmount: (subject) => this.figures.amount(subject),
    displayTotal: (subject) => this.figures.total(subject),
    revaluedTotal: (subject) => this.figures.displayTotal(subject),
  };

  private isInverted = false;

  constructor(
    readonly spec: ListingSpec,
    readonly environment: Environment,
    private readonly marketAt: (moment: string) => Market,
    /** More names for a line, such as where it stands in its file. */
    private readonly resolveLine?: (line: Line, name: string) => Value | undefined,
  ) {
    for (const step of spec.steps) this.apply(step);
  }

  of(name: FigureName, subject: Measured): Value {
    return this.figures[name](subject);
  }

  /** With only the lot details that the report tells apart. */
  shown(name: FigureName, subject: Measured): Value {
    return withLotDetails(this.of(name, subject), this.spec.lots);
  }

  /** What a line adds to totals. */
  counted(line: Line): Value {
    const value = line.sum ?? this.of('amount', this.measure(line));
    return this.spec.needsDetail ? value : mapHoldings(value, this.lighten);
  }

  measure(line: Line): Measured {
    return new MeasuredLine(line, this.spec.basis, this.environment, this.resolveLine);
  }

  scopeOf(subject: Measured, overridden?: [FigureName, Figure], isInverted = this.isInverted): Scope {
    const resolve: Resolver = (name, args) => {
      const figure = figureByName.get(name);
      if (figure !== undefined)
        return (figure === overridden?.[0] ? overridden[1] : this.figures[figure])(subject);
      if (name === 'value_date')
        return new DateValue(
          subject.moment().slice(0, 10),
          subject.parentTotal && subject.moment().slice(11),
        );
      if (name === 'v' || name === 'g') {
        const value = this.atMarket(subject.resolve('amount', []) ?? null, subject.moment());
        return name === 'v' ? value : minus(value, subject.resolve('cost', []) ?? 0n);
      }
      return name === 'use_direct_amount' ? subject.isFinal : subject.resolve(name, args);
    };
    if (!isInverted) return { environment: this.environment, resolve };
    // Signs are turned last, for display, but to Ledger's expressions what is counted has them turned already.
    const turned: Resolver = (name, args) => {
      const value = resolve(name, args);
      return value !== undefined && countedNames.includes(name) ? negated(value) : value;
    };
    return { environment: this.environment, resolve: turned };
  }

  evaluate(expression: Expression, line: Line): Value {
    return evaluate(expression, this.scopeOf(this.measure(line)));
  }

  atMarket(value: Value, moment: string, targets = this.spec.targets): Value {
    return atMarket(value, this.marketAt(moment), targets);
  }

  private apply(step: FigureStep): void {
    const change = (name: FigureName, by: (before: Value, subject: Measured) => Value): void => {
      const before = this.figures[name];
      this.figures[name] = (subject): Value => by(before(subject), subject);
    };
    const valued = (value: Value, subject: Measured): Value => this.atMarket(value, subject.moment());
    const gain = (pair: Value, subject: Measured): Value =>
      minus(valued(itemOf(pair, 0), subject), itemOf(pair, 1));
    switch (step.type) {
      case 'expression': {
        const overridden: [FigureName, Figure] = [step.figure, this.figures[step.figure]];
        const isInverted = this.isInverted && step.figure.startsWith('display');
        this.figures[step.figure] = (subject): Value =>
          evaluate(step.expression, this.scopeOf(subject, overridden, isInverted));
        return;
      }
      case 'market':
        change('displayAmount', valued);
        return change('displayTotal', valued);
      case 'immediate':
        return change('amount', valued);
      case 'historical':
        return change('amount', (amount, subject) => pinnedAt(amount, valued(amount, subject)));
      case 'gain':
        this.figures.displayAmount = (subject): Value => {
          if (subject.isFinal) return subject.resolve('amount', []) ?? null;
          const pair = this.of('amount', subject);
          return Array.isArray(itemOf(pair, 0)) ? itemOf(itemOf(pair, 0), 0) : gain(pair, subject);
        };
        this.figures.displayTotal = (subject): Value =>
          subject.isFinal ? this.of('total', subject) : gain(this.of('total', subject), subject);
        this.figures.revaluedTotal = (subject): Value => {
          const pair = this.of('total', subject);
          return [valued(itemOf(pair, 0), subject), itemOf(pair, 1)];
        };
        return;
      case 'average':
        return change('displayTotal', (total, { count }) =>
          count > 0 ? dividedBy(total, BigInt(count)) : 0n,
        );
      case 'deviation':
        return change('displayTotal', (total, subject) => minus(this.of('displayAmount', subject), total));
      case 'invert':
        this.isInverted = !this.isInverted;
        change('displayAmount', negated);
        return change('displayTotal', negated);
      case 'percent':
        return change('total', (total, subject) => {
          // A share of several commodities means something only once they are valued alike.
          const isValued = this.spec.steps.some(({ type }) => type === 'market');
          const plain = (value: Value): Value =>
            withLotDetails(isValued ? valued(value, subject) : value, this.spec.lots);
          const [part, whole] = [plain(total), plain(subject.parentTotal?.() ?? null)];
          return this.environment.display.isTrue(whole) ? percentage(part, whole) : 0n;
        });
      case 'unround':
        for (const name of ['amount', 'total'] as const)
          change(name, (value) => mapHoldings(value, (holding) => ({ ...holding, unrounded: true })));
    }
  }

  /** Every purchase is a lot of its own, and totals would carry them all. Valuing needs only what they were bought with. */
  private readonly lighten = (holding: Holding): Value => {
    const { lot } = holding;
    if (lot === undefined || lot.fixed || lot.pinned) return holding;
    const price = lot.price && { quantity: '0', commodity: lot.price.commodity };
    return { ...holding, lot: this.spec.needsPrices ? { price, valuation: lot.valuation } : undefined };
  };
}

class MeasuredLine implements Measured {
  readonly count: number;
  readonly isFinal: boolean;

  constructor(
    private readonly line: Line,
    private readonly basis: Basis,
    private readonly environment: Environment,
    private readonly resolveLine?: (line: Line, name: string) => Value | undefined,
  ) {
    this.count = line.count ?? 0;
    this.isFinal = line.isFinal ?? false;
  }

  amount(): Value {
    const { line } = this;
    const { cost } = line.posting;
    if (this.basis === 'cost' && cost !== undefined) return cost;
    const amount = amountOf(line);
    switch (this.basis) {
      case 'lot-price':
        return mapHoldings(amount, lotValueOf);
      case 'gain':
        return [amount, cost ?? amount];
      case 'debit-credit':
        return [isLess(0n, amount) ? amount : 0n, isLess(amount, 0n) ? amount : 0n];
      case 'cleared':
        return [amount, postingStatus(line.entry, line.posting) === 'cleared' ? amount : 0n];
      case 'budget':
        return [amount, 0n];
      default:
        return amount;
    }
  }

  total(): Value {
    return this.line.total ?? holdingOf(this.line);
  }

  moment(): string {
    return momentOf({ date: valueDateOf(this.line) });
  }

  resolve(name: string, args: Value[]): Value | undefined {
    const { line } = this;
    if (line.sum !== undefined && ['amount', 'a', 'cost', 'b'].includes(name)) return line.sum;
    if (name === 'total' || name === 'O') return this.total();
    if (name === 'count' || name === 'N') return BigInt(line.count ?? 1);
    if (name === 'index' || name === 'n')
      return BigInt(line.count ?? line.entry.postings.indexOf(line.posting) + 1);
    if (name === 'datetime') return new DateValue(dateOfLine(line), line.time ?? '00:00:00');
    const own = this.resolveLine?.(line, name);
    return own === undefined ? postingResolver(line, this.environment)(name, args) : own;
  }
}
