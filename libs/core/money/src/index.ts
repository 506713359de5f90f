export * from './allocate';
export * from './amount';
export * from './amount-format';
export * from './amount-syntax';
export * from './balance';
export * from './price-graph';
export * from './quantity';
export * from './sum';
