/**
 * Schedules: an entry, invoice or bill that repeats, or an amount spread over periods. Each date of a schedule
 * becomes an occurrence, which is saved together with what it posts and with the schedule's count. So it is
 * posted once, however many writers try.
 */
export * from './occurring';
export * from './plan';
export * from './records';
export * from './saving';
