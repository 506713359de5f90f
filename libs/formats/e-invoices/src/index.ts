/**
 * An electronic invoice is XML in the UBL or CII syntax, on its own or attached to a PDF. This library reads
 * them into one kind of invoice, with the parties, lines, taxes and totals that the sender stated. `eInvoiceJob`
 * turns one into a document of the inbox.
 */
export type { EInvoiceType } from './document-types';
export * from './einvoice';
export * from './posting';
export * from './read';
