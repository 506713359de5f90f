/** The generated schemas as AsyncAPI takes them. */
import { isRecord, type Schema } from '../declare/fields';
import { typeSchemas } from '../generated/schemas';

interface Alternative {
  properties: { type: { const: string }; data: { anyOf: { properties: { kind: { const: string } } }[] } };
}

/** In JSON Schema draft 7, and without references, so that a consumer can compile one payload by itself. */
export function schemaOfType(name: string): Schema {
  const convert = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(convert);
    if (!isRecord(value)) return value;
    const { $ref, prefixItems, ...own } = value;
    return {
      ...(typeof $ref === 'string' && schemaOfType($ref.slice($ref.lastIndexOf('/') + 1))),
      ...(prefixItems !== undefined && { items: convert(prefixItems) }),
      ...Object.fromEntries(Object.entries(own).map(([key, inner]) => [key, convert(inner)])),
    };
  };
  if (typeSchemas[name] === undefined) throw new Error(`No schema was generated for ${name}`);
  return convert(typeSchemas[name]) as Schema;
}

/** What all lines share, and then a titled choice for each type of event and each kind of record. */
export function logLineSchema(): Schema {
  const envelope = schemaOfType('EventEnvelope') as { properties: Schema; required: string[] };
  const lines = schemaOfType('LogLine')['anyOf'] as Alternative[];
  return {
    type: 'object',
    properties: { ...envelope.properties, type: { type: 'string' }, data: { type: 'object' } },
    required: [...envelope.required, 'type', 'data'],
    oneOf: lines.flatMap(({ properties: { type, data } }): Schema[] =>
      type.const === 'RecordChanged'
        ? data.anyOf.map((change) => ({
            title: `RecordChanged: ${change.properties.kind.const}`,
            properties: { type, data: change },
          }))
        : [{ title: type.const, properties: { type, data } }],
    ),
  };
}
