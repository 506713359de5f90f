/**
 * Exact amounts. A quantity is a decimal string, and an amount is a quantity of a commodity; no binary float
 * ever holds one. This library adds, rounds, allocates, reads and formats them, and converts between
 * commodities by prices.
 */
export * from './allocate';
export * from './amount';
export * from './amount-format';
export * from './amount-syntax';
export * from './balance';
export * from './price-graph';
export * from './quantity';
export * from './rounded-to-balance';
export * from './sum';
