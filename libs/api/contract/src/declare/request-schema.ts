import { fieldsOf, type FieldSpec, type Schema, type Shape } from './fields';

/** A request class as a JSON Schema. `nestedAs` gives that of a class within it, which by default stands in place. */
export function jsonSchemaOf(shape: Shape, nestedAs: (nested: Shape) => Schema = jsonSchemaOf): Schema {
  const fields = [...fieldsOf(shape)];
  return {
    type: 'object',
    properties: Object.fromEntries(fields.map(([name, field]) => [name, fieldSchemaOf(field, nestedAs)])),
    required: fields.filter(([, { optional }]) => !optional).map(([name]) => name),
    additionalProperties: false,
  };
}

function fieldSchemaOf(
  { schema, nested, itemsMax, nullable }: FieldSpec,
  nestedAs: (nested: Shape) => Schema,
): Schema {
  const { description, examples, ...own } = schema;
  const inner = nested && nestedAs(nested);
  const value = { ...own, ...(inner && itemsMax !== undefined ? { type: 'array', items: inner } : inner) };
  return { ...(nullable ? { anyOf: [value, { type: 'null' }] } : value), description, examples };
}
