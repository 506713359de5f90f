/**
 * What the readers of bank statements and e-invoices share: telling a file's kind from its content, unpacking
 * archives, and reading XML with the dates and amounts in it. It works on bytes that the caller supplies.
 */
export * from './archive';
export * from './file-kind';
export * from './xml-values';
export * from './xml';
