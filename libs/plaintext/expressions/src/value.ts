/** What expressions compute with. */
import type { IsoDate } from '@counterfoil/calendar';
import { decimalPlaces, withPlaces, type Amount, type Lot } from '@counterfoil/money';
import { InputError, Pattern } from '@counterfoil/text';

export interface HeldLot extends Lot {
  /** Worked out from a cost, not written. */
  implied?: true;
  /** What one unit is worth on any day, once `--historical` has fixed it. */
  pinned?: Amount;
}

/** An amount, with the lot that it belongs to. A number is one without a commodity. */
export interface Holding extends Amount {
  lot?: HeldLot;
  /** The decimals that count, if not those of the quantity: a quotient has 40 digits but shows far fewer. */
  places?: number;
  /** Shown with all its decimals instead of the commodity's usual ones. */
  unrounded?: boolean;
}

/** Several holdings, each of another commodity or lot. */
export class Bag {
  constructor(readonly parts: readonly Holding[]) {}
}

export class DateValue {
  /** With `time`, a moment instead of a day. */
  constructor(
    readonly date: IsoDate,
    readonly time?: string,
  ) {}
}

export type Resolver = (name: string, args: Value[]) => Value | undefined;

/** Something with names of its own, such as the account in `account.total`. */
export class Subject {
  constructor(
    readonly label: string,
    readonly resolve: Resolver,
  ) {}
}

export class Callable {
  constructor(readonly call: (args: Value[]) => Value) {}
}

/** A bigint is a count, which divides without a remainder. */
export type Value =
  null | boolean | bigint | string | Holding | Bag | DateValue | Pattern | Subject | Callable | Value[];

export function isHolding(value: Value | undefined): value is Holding {
  return typeof value === 'object' && value !== null && 'quantity' in value;
}

export function isNumeric(value: Value): value is Holding | Bag | bigint {
  return typeof value === 'bigint' || isHolding(value) || value instanceof Bag;
}

export function placesOf({ places, quantity }: Holding): number {
  return places ?? decimalPlaces(quantity);
}

export function holdingsOf(value: Value): readonly Holding[] {
  if (isHolding(value)) return [value];
  if (value instanceof Bag) return value.parts;
  if (value === null) return [];
  if (typeof value === 'bigint' || typeof value === 'boolean')
    return [{ quantity: BigInt(value).toString(), commodity: '' }];
  throw new InputError(`${kindOf(value)} is not an amount`);
}

export function toHolding(value: Value): Holding {
  const [only = { quantity: '0', commodity: '' }, second] = holdingsOf(value);
  if (second !== undefined) throw new InputError('a balance of several commodities is not a single amount');
  return only;
}

/** Equal for holdings that add up to one. */
export function holdingKey({ commodity, lot }: Holding): string {
  if (lot === undefined) return commodity;
  const plain = (price: Amount | undefined): string =>
    price ? `${withPlaces(price.quantity, 0)} ${price.commodity}` : '';
  return [commodity, plain(lot.price), lot.fixed, lot.date, lot.note, lot.valuation, plain(lot.pinned)].join(
    '\0',
  );
}

export function kindOf(value: Value): string {
  if (value === null) return 'nothing';
  if (isNumeric(value)) return value instanceof Bag ? 'a balance' : 'an amount';
  if (Array.isArray(value)) return 'a sequence';
  if (value instanceof DateValue) return 'a date';
  if (value instanceof Pattern) return 'a pattern';
  if (value instanceof Callable) return 'a function';
  return value instanceof Subject ? `the object ${value.label}` : `a ${typeof value}`;
}
