/**
 * Text as people save it: decoding files, reading CSV, measuring and ordering text, and users' patterns that
 * match in linear time. `InputError` is what every reader throws for text that it cannot understand.
 */
export * from './csv';
export * from './decode';
export * from './fragments';
export * from './input-error';
export * from './layout';
export * from './pattern';
