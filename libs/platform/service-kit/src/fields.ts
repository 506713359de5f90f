/** One decorator for each field of a request, which both validates it and describes it in OpenAPI. */
import { earliestBookDate, isIsoDate } from '@counterfoil/calendar';
import { findLineFault } from '@counterfoil/ledger';
import { findUnstorable } from '@counterfoil/text';
import type { Type } from '@nestjs/common';
import { ApiProperty, type ApiPropertyOptions } from '@nestjs/swagger';
import { ValidateBy, ValidateIf } from 'class-validator';
import type { Schema } from './schemas';

export interface FieldOptions {
  description?: string;
  example?: unknown;
  optional?: boolean;
  /** `null` is allowed, and clears the value. */
  nullable?: boolean;
}

export interface FieldSpec {
  schema: Schema;
  check: Check;
  optional: boolean;
  nested?: Type<object>;
  itemsMax?: number;
}

/** Says what is wrong with a value, to follow the field's name. */
export type Check<Value = unknown> = (value: Value) => string | undefined;

export const lineLengthMax = 2_000;

const declared = new Map<unknown, Map<string, FieldSpec>>();

export function fieldsOf(shape: object): Map<string, FieldSpec> {
  let fields = declared.get(shape);
  if (fields === undefined) {
    const parent = Object.getPrototypeOf(shape) as object | null;
    declared.set(shape, (fields = new Map(parent === null ? [] : fieldsOf(parent))));
  }
  return fields;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function Field(
  schema: Schema,
  check: Check,
  options: FieldOptions = {},
  spec: Partial<FieldSpec> = {},
): PropertyDecorator {
  const { optional = false, nullable = false, description, example } = options;
  const described: Schema = { ...schema, description, example, ...(nullable && { nullable }) };
  const fault: Check = (value) => (value === undefined ? 'is required' : check(value));
  return (target, name) => {
    fieldsOf(target.constructor).set(String(name), { ...spec, schema: described, check, optional });
    const type = spec.nested && (spec.itemsMax === undefined ? spec.nested : [spec.nested]);
    ApiProperty({ ...described, required: !optional, ...(type && { type }) } as ApiPropertyOptions)(
      target,
      name,
    );
    if (optional)
      ValidateIf((_, value) => value !== undefined && !(nullable && value === null))(target, name);
    const validator = {
      validate: (value: unknown) => fault(value) === undefined,
      defaultMessage: (args?: { value: unknown }) => fault(args?.value) ?? '',
    };
    ValidateBy({ name: 'field', validator })(target, name);
  };
}

export function checkText(check?: Check<string>, lengthMax = lineLengthMax): Check {
  return (value) => {
    if (typeof value !== 'string')
      return Array.isArray(value) ? 'must be one string, not several' : 'must be a string';
    if (value.length > lengthMax) return `must have at most ${lengthMax} characters`;
    const unstorable = findUnstorable(value);
    return unstorable === undefined ? check?.(value) : `must not contain ${unstorable.cause}`;
  };
}

export function TextField(
  check: Check<string> | undefined,
  options?: FieldOptions & { lengthMax?: number },
): PropertyDecorator {
  const maxLength = options?.lengthMax ?? lineLengthMax;
  return Field({ type: 'string', maxLength }, checkText(check, maxLength), options);
}

export function LineField(options?: FieldOptions): PropertyDecorator {
  return TextField(findLineFault, options);
}

export function ChoiceField(choices: readonly string[], options?: FieldOptions): PropertyDecorator {
  const check: Check<string> = (value) =>
    choices.includes(value) ? undefined : `must be one of ${choices.join(', ')}`;
  return Field({ type: 'string', enum: [...choices] }, checkText(check), options);
}

export function DateField(options?: FieldOptions & { anyYear?: boolean }): PropertyDecorator {
  const check: Check<string> = (value) => {
    if (!/^\d{4}-\d\d-\d\d$/.test(value)) return 'must be a date written as YYYY-MM-DD';
    if (!isIsoDate(value)) return `must be a date that exists, which ${value} does not`;
    return value < earliestBookDate && !options?.anyYear ? 'must not be before the year 1400' : undefined;
  };
  return Field({ type: 'string', format: 'date' }, checkText(check), options);
}

export function WholeField(minimum: number, maximum: number, options?: FieldOptions): PropertyDecorator {
  const check: Check = (value) =>
    Number.isInteger(value) && Number(value) >= minimum && Number(value) <= maximum
      ? undefined
      : `must be a whole number from ${minimum} to ${maximum}`;
  return Field({ type: 'integer', minimum, maximum }, check, options);
}

export function BooleanField(options?: FieldOptions): PropertyDecorator {
  return Field(
    { type: 'boolean' },
    (value) => (typeof value === 'boolean' ? undefined : 'must be true or false'),
    options,
  );
}

export function ObjectField(nested: Type<object>, options?: FieldOptions): PropertyDecorator {
  return Field({}, (value) => (isRecord(value) ? undefined : 'must be an object'), options, { nested });
}

export function ListField(nested: Type<object>, itemsMax: number, options?: FieldOptions): PropertyDecorator {
  const check: Check = (value) => {
    if (!Array.isArray(value) || !value.every(isRecord)) return 'must be a list of objects';
    return value.length === 0 ? 'must not be empty' : undefined;
  };
  return Field({ minItems: 1, maxItems: itemsMax }, check, options, { nested, itemsMax });
}

/** A whole number in a query string. */
export function CountParameter(minimum: number, maximum: number, description: string): PropertyDecorator {
  const check: Check<string> = (value) =>
    /^\d+$/.test(value) && Number(value) >= minimum && Number(value) <= maximum
      ? undefined
      : `must be a whole number from ${minimum} to ${maximum}`;
  return Field({ type: 'integer', minimum, maximum }, checkText(check), { optional: true, description });
}

/** `true` or `false` in a query string. */
export function FlagParameter(description: string): PropertyDecorator {
  const check: Check = (value) =>
    value === 'true' || value === 'false' ? undefined : 'must be true or false';
  return Field({ type: 'boolean' }, check, { optional: true, description });
}

/** A class's fields as a JSON Schema that stands alone, for where OpenAPI's components are not at hand. */
export function jsonSchemaOf(shape: object): object {
  const fields = [...fieldsOf(shape)];
  const properties = fields.map(([name, { schema, nested, itemsMax }]): [string, object] => {
    const described: Record<string, unknown> = { ...schema };
    const { example, ...rest } = described;
    const inner = nested && jsonSchemaOf(nested);
    const structure = itemsMax === undefined ? inner : { type: 'array', items: inner };
    return [name, { ...rest, ...structure, ...(example !== undefined && { examples: [example] }) }];
  });
  return {
    type: 'object',
    properties: Object.fromEntries(properties),
    required: fields.filter(([, { optional }]) => !optional).map(([name]) => name),
    additionalProperties: false,
  };
}
