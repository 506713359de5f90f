/**
 * An electronic invoice is XML in the UBL or CII syntax, on its own or attached to a PDF. This library reads
 * them into one kind of invoice, with the parties, lines, taxes and totals that the sender stated. It posts
 * nothing.
 */
export * from './einvoice';
export * from './read';
