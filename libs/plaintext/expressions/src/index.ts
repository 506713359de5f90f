/**
 * The small languages of plain-text accounting. Ledger's and hledger's queries both compile to one filter
 * over postings. Ledger's value expressions compute with amounts and dates, and its format strings lay the
 * results out as text. An evaluation is bounded in steps and depth, because its text may come from a request.
 */
export * from './arithmetic';
export * from './display';
export type * from './environment';
export * from './evaluate';
export * from './expression-syntax';
export * from './filter';
export * from './format';
export type { FormatField } from './format-syntax';
export { dateOrNothing, percentage, pinnedAt, toMoment } from './functions';
export * from './hledger-query';
export * from './ledger-query';
export * from './posting-scope';
export * from './shorten';
export * from './standalone';
export * from './tally';
export * from './text-need';
export * from './value';
export * from './words';
export * from './blueprint';
export * from './comment-tags';
