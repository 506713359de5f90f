/**
 * Our own invoices and credit notes as EN 16931 e-invoices. `describeInvoice` puts a document into the standard's
 * terms, or says why that cannot be done. The two syntaxes then only spell those terms.
 */
export { writeCii } from './cii';
export { describeInvoice, type IssuedInvoice } from './describe';
export type { Fault, OutgoingInvoice } from './outgoing';
export { writeUbl } from './ubl';
