export * from './date';
export * from './date-format';
export * from './date-syntax';
export * from './interval';
export * from './period-syntax';
export * from './schedule';
