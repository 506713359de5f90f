import type { Schema, Shape } from '../declare/fields';
import { jsonSchemaOf } from '../declare/request-schema';
import { typeSchemas } from '../generated/schemas';

const prefix = '#/components/schemas/';

/** Collects the named schemas that one document refers to. */
export class Components {
  readonly schemas: Record<string, Schema> = {};
  private readonly owners = new Map<string, object>();

  /** A reference to a request class's schema. */
  ofShape(shape: Shape): Schema {
    if (this.claim(shape.name, shape))
      this.schemas[shape.name] = jsonSchemaOf(shape, (nested) => this.ofShape(nested));
    return { $ref: prefix + shape.name };
  }

  /** A reference to the schema that was generated from a type. */
  ofType(name: string): Schema {
    const schema = typeSchemas[name];
    if (schema === undefined) throw new Error(`No schema was generated for ${name}`);
    if (this.claim(name, schema)) {
      this.schemas[name] = schema;
      for (const [, inner = ''] of JSON.stringify(schema).matchAll(/"#\/components\/schemas\/(\w+)"/g))
        this.ofType(inner);
    }
    return { $ref: prefix + name };
  }

  private claim(name: string, owner: object): boolean {
    const known = this.owners.get(name);
    if (known !== undefined && known !== owner) throw new Error(`Two schemas have the name ${name}`);
    this.owners.set(name, owner);
    return known === undefined;
  }
}
