/**
 * Finished documents and payments that another system sends, such as an ERP. Their stated figures are checked
 * against each other and kept as they are, never priced again.
 */
export * from './published';
export * from './stated-party';
export * from './stated';
export * from './trial';
