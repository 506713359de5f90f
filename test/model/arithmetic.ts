/** The model's own numbers: a BigInt counts 10^-24 of a unit, so a share that is not rounded is as good as exact. */
const places = 24;
export const one = 10n ** BigInt(places);

export const digitsOf = { EUR: 2, USD: 2, JPY: 0, KWD: 3 };
export const minorOf = (currency) => one / 10n ** BigInt(digitsOf[currency]);

export const abs = (value) => (value < 0n ? -value : value);
export const min = (left, right) => (left < right ? left : right);
export const max = (left, right) => (left > right ? left : right);
export const total = (items, valueOf = (item) => item) =>
  items.reduce((sum, item) => sum + valueOf(item), 0n);
export const times = (left, right) => (left * right) / one;
export const share = (value, part, whole) => (part === 0n ? 0n : (value * part) / whole);

export function number(text = '0') {
  const [whole, fraction = ''] = text.split('.');
  return BigInt(whole + fraction.padEnd(places, '0'));
}

export function written(value, digits = 5) {
  const text = String(abs(value)).padStart(places + 1, '0');
  const decimals = text.slice(-places).slice(0, digits).replace(/0+$/, '');
  return `${value < 0n ? '-' : ''}${text.slice(0, -places)}${decimals && '.'}${decimals}`;
}

/** Halves go away from zero. */
export function round(value, currency) {
  const minor = minorOf(currency);
  return ((value + (value < 0n ? -minor : minor) / 2n) / minor) * minor;
}

/** Each part gets its floor. What is left goes to the largest remainders, and of equal ones to the earlier. */
export function allocate(amount, weights, currency) {
  const [minor, whole] = [minorOf(currency), total(weights)];
  const units = amount / minor;
  const parts = weights.map((weight, index) => ({
    index,
    units: (units * weight) / whole,
    remainder: (units * weight) % whole,
  }));
  const left = Number(units - total(parts, (part) => part.units));
  const ranked = [...parts].sort((a, b) => Number(b.remainder - a.remainder) || a.index - b.index);
  for (const part of ranked.slice(0, left)) part.units++;
  return parts.map((part) => part.units * minor);
}

/** Amounts by account, debit positive. */
export class Amounts extends Map {
  of = (account) => this.get(account) ?? 0n;

  add(account, amount) {
    this.set(account, this.of(account) + amount);
    return this;
  }

  addAll(others, sign = 1n) {
    for (const [account, amount] of others) this.add(account, sign * amount);
    return this;
  }
}

/** A fact that the rules forbid, or for which they give no one result. */
export class Unfit extends Error {}

export function need(condition, what) {
  if (!condition) throw new Unfit(what);
}
