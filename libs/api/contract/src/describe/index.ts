/** The contract as documents for people and tools. Apart from the rest, because few programs need the schemas. */
export * from './asyncapi';
export * from './openapi';
