/**
 * The terminal browser, without the terminal: keys go in, and frames of text come out. It is apart from the other
 * commands so that they need not load it.
 */
export { loadFiles, rootsOf } from '../invocation';
export { Request } from '../request';
export * from './browser';
export type { Frame, Size, Span } from './frame';
export * from './rows';
