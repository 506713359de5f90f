import { multiply, negate, type Quantity } from './quantity';

export interface Amount {
  quantity: Quantity;
  /** A currency, a security or any other unit. Empty for a bare number. */
  commodity: string;
}

/** Which purchase a holding came from. */
export interface Lot {
  /** What one unit cost. */
  price?: Amount;
  /** The lot is always valued at its own price, whatever the market says. */
  fixed?: true;
  /** @format date */
  date?: string;
  note?: string;
  /** A Ledger value expression that gives the lot's market price. */
  valuation?: string;
}

export function negateAmount({ quantity, commodity }: Amount): Amount {
  return { quantity: negate(quantity), commodity };
}

export function scaleAmount({ quantity, commodity }: Amount, factor: Quantity): Amount {
  return { quantity: multiply(quantity, factor), commodity };
}

/** An amount as it appears in a message. */
export function describeAmount({ quantity, commodity }: Amount): string {
  return commodity === '' ? quantity : `${quantity} ${commodity}`;
}
