// scripts/generate.mjs writes schemas.js beside this file, from the contract's types.

/** By operation id, the name of the type of its JSON answer. */
export const answerTypes: Record<string, string>;

/** JSON Schemas by type name. They refer to each other as `#/components/schemas/NAME`. */
export const typeSchemas: Record<string, Record<string, unknown>>;
