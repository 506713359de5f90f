/**
 * Works out what importing a journal would add to a book. Each entry has a fingerprint, by which it is
 * recognised when the same file comes again, grown or edited. The result is a plan; the command service
 * carries it out.
 */
export * from './fingerprint';
export * from './match';
export * from './plan';
export * from './statement';
