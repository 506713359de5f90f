/** One decorator for each field of a request, which both validates it and describes it in OpenAPI. */
import { earliestBookDate, isIsoDate } from '@counterfoil/calendar';
import { findLineFault } from '@counterfoil/ledger';
import { findUnstorable } from '@counterfoil/text';
import { ValidateBy, ValidateIf } from 'class-validator';

/** A JSON Schema. */
export type Schema = Record<string, unknown>;

/** A class whose fields are declared with the decorators here. */
export type Shape<Instance extends object = object> = new () => Instance;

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
  nullable: boolean;
  nested?: Shape;
  itemsMax?: number;
  /** Turns a query string's checked text into the field's type. */
  parse?: (text: string) => unknown;
}

/** Says what is wrong with a value, to follow the field's name. */
export type Check<Value = unknown> = (value: Value) => string | undefined;

export const lineLengthMax = 2_000;

export const optional = { optional: true };
export const clearable = { optional: true, nullable: true };
/** An optional field, with what it is for. */
export const maybe = (description: string, example?: unknown): FieldOptions => ({
  optional: true,
  description,
  example,
});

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
  const described: Schema = {
    ...schema,
    description,
    examples: example === undefined ? undefined : [example],
  };
  const fault: Check = (value) => (value === undefined ? 'is required' : check(value));
  return (target, name) => {
    fieldsOf(target.constructor).set(String(name), { ...spec, schema: described, check, optional, nullable });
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

export function ObjectField(nested: Shape, options?: FieldOptions): PropertyDecorator {
  return Field({}, (value) => (isRecord(value) ? undefined : 'must be an object'), options, { nested });
}

export function ListField(nested: Shape, itemsMax: number, options?: FieldOptions): PropertyDecorator {
  const check: Check = (value) => {
    if (!Array.isArray(value) || !value.every(isRecord)) return 'must be a list of objects';
    return value.length === 0 ? 'must not be empty' : undefined;
  };
  return Field({ minItems: 1, maxItems: itemsMax }, check, options, { nested, itemsMax });
}

export function TextListField(
  itemsMax: number,
  check: Check<string>,
  options?: FieldOptions,
): PropertyDecorator {
  const checkList: Check = (value) =>
    Array.isArray(value) && value.length > 0 && value.length <= itemsMax
      ? value.map(checkText(check)).find((fault) => fault !== undefined)
      : `must be a list of 1 to ${itemsMax} texts`;
  return Field(
    { type: 'array', items: { type: 'string' }, minItems: 1, maxItems: itemsMax },
    checkList,
    options,
  );
}

/** A whole number in a query string. */
export function CountParameter(minimum: number, maximum: number, description: string): PropertyDecorator {
  const check: Check<string> = (value) =>
    /^\d+$/.test(value) && Number(value) >= minimum && Number(value) <= maximum
      ? undefined
      : `must be a whole number from ${minimum} to ${maximum}`;
  return Field(
    { type: 'integer', minimum, maximum },
    checkText(check),
    { optional: true, description },
    { parse: Number },
  );
}

/** `true` or `false` in a query string. */
export function FlagParameter(description: string): PropertyDecorator {
  const check: Check = (value) =>
    value === 'true' || value === 'false' ? undefined : 'must be true or false';
  return Field(
    { type: 'boolean' },
    check,
    { optional: true, description },
    { parse: (text) => text === 'true' },
  );
}

/** For a route without parameters or a body, so that one sent by mistake is refused instead of ignored. */
export class NoParameters {}

type Unmatched<Declared, Input> = Exclude<keyof Input, keyof Declared> | Exclude<keyof Declared, keyof Input>;

/** Fails to compile, naming the field, unless the class has just the fields of the accounting rule's input. */
export function SameFieldsAs<Input>(): <Declared extends Input>(
  shape: (new () => Declared) &
    ([Unmatched<Declared, Input>] extends [never] ? unknown : { unmatchedField: Unmatched<Declared, Input> }),
) => void {
  return () => undefined;
}
