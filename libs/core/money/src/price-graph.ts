import { compareText } from '@counterfoil/text';
import type { Amount } from './amount';
import { decimalPlaces, divide, isZero, multiply, round, tidy, withPlaces, type Quantity } from './quantity';

/** What one unit of a commodity was worth at some moment. */
export interface Price {
  /** @format date */
  date: string;
  /** HH:MM:SS; the start of the day if left out. */
  time?: string;
  commodity: string;
  price: Amount;
  /** The decimals worth showing, if the price is a quotient. */
  places?: number;
}

/** A fraction, so that a chain of inverse prices is divided, and so rounded, only once. */
export interface Rate {
  commodity: string;
  numerator: Quantity;
  denominator: Quantity;
}

interface Step extends Rate {
  moment: string;
  inverse: boolean;
}

const convertedPlacesMax = 20;

export function momentOf({ date, time }: Pick<Price, 'date' | 'time'>): string {
  return `${date}T${time ?? '00:00:00'}`;
}

export function convert(quantity: Quantity, { commodity, numerator, denominator }: Rate): Amount {
  const product = numerator === '1' ? tidy(quantity) : multiply(quantity, numerator);
  const value = denominator === '1' ? product : divide(product, denominator);
  const rounded = decimalPlaces(value) > convertedPlacesMax ? round(value, convertedPlacesMax) : value;
  return { quantity: withPlaces(rounded, 0), commodity };
}

/** The ways from one commodity to another, through direct, inverse and chained prices. */
export class PriceGraph {
  /** Each commodity's steps, newest first. */
  private readonly steps = new Map<string, Step[]>();

  /** `prices` come oldest first; of two at one moment, the later in the list wins. */
  constructor(prices: readonly Price[]) {
    for (const point of prices.toReversed()) {
      const { quantity, commodity } = point.price;
      const moment = momentOf(point);
      this.link(point.commodity, {
        commodity,
        numerator: quantity,
        denominator: '1',
        moment,
        inverse: false,
      });
      if (isZero(quantity)) continue;
      const back = { commodity: point.commodity, numerator: '1', denominator: quantity };
      this.link(commodity, { ...back, moment, inverse: true });
    }
  }

  /** The most recent price of a commodity, in whatever it was quoted against. */
  newestRate(from: string): Rate | undefined {
    return this.steps.get(from)?.[0];
  }

  /** Ledger's choice: the chain whose oldest price is the most recent. */
  freshestRate(from: string, to: string): Rate | undefined {
    const reached = new Map<string, string>([[from, 'now']]);
    const settled = new Set<string>();
    while (!settled.has(to)) {
      const [next] = [...reached]
        .filter(([name]) => !settled.has(name))
        .sort((a, b) => compareText(b[1], a[1]));
      if (next === undefined) return undefined;
      const [commodity, oldest] = next;
      settled.add(commodity);
      for (const step of this.steps.get(commodity) ?? []) {
        const moment = step.moment < oldest ? step.moment : oldest;
        if (moment > (reached.get(step.commodity) ?? '')) reached.set(step.commodity, moment);
      }
    }
    const oldestNeeded = reached.get(to) ?? '';
    return this.shortestChain(from, to, (step) => step.moment >= oldestNeeded);
  }

  /** hledger's choice: a direct price, else the shortest chain of them, and only then inverses. */
  plainestRate(from: string, to: string): Rate | undefined {
    return this.shortestChain(from, to, (step) => !step.inverse) ?? this.shortestChain(from, to, () => true);
  }

  private shortestChain(from: string, to: string, isUsable: (step: Step) => boolean): Rate | undefined {
    const rates = new Map<string, Rate>([[from, { commodity: from, numerator: '1', denominator: '1' }]]);
    // A map visits keys added while it is iterated, which makes this a breadth-first search.
    for (const [commodity, rate] of rates) {
      if (commodity === to) return rate;
      for (const step of this.steps.get(commodity) ?? []) {
        if (rates.has(step.commodity) || !isUsable(step)) continue;
        rates.set(step.commodity, {
          commodity: step.commodity,
          numerator: multiply(rate.numerator, step.numerator),
          denominator: multiply(rate.denominator, step.denominator),
        });
      }
    }
    return undefined;
  }

  private link(from: string, step: Step): void {
    const steps = this.steps.get(from);
    if (steps === undefined) this.steps.set(from, [step]);
    else steps.push(step);
  }
}
