/**
 * Plain dates, written YYYY-MM-DD, which no time zone shifts. On them are built periods, intervals and
 * recurring schedules, and the ways that journals and command lines write those.
 */
export * from './date';
export * from './date-format';
export * from './date-syntax';
export * from './interval';
export * from './period-syntax';
export * from './schedule';
export * from './zone-offsets';
