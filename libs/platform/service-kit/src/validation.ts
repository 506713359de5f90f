import { fieldsOf, isRecord } from '@counterfoil/contract';
import { findUnstorable } from '@counterfoil/text';
import type { Type } from '@nestjs/common';
import { validateSync } from 'class-validator';
import { Problem } from './problem';
import { soundInstance } from './sound-input';

interface FieldError {
  field: string;
  cause: string;
}

const errorsShownMax = 20;

/** Checks parsed JSON against a class's fields, and returns it as an instance of that class. */
export function validated<Shape extends object>(
  shape: Type<Shape>,
  input: unknown,
  shortWay = soundInstance,
): Shape {
  const errors: FieldError[] = [];
  if (!isRecord(input)) return refuse([{ field: 'body', cause: 'must be a JSON object' }]);
  const instance = shortWay(shape, input) ?? checked(shape, input, '', errors, shortWay);
  return errors.length === 0 ? instance : refuse(errors);
}

/** As `validated`, with counts and flags turned from text into numbers and booleans. */
export function validatedQuery<Shape extends object>(shape: Type<Shape>, input: unknown): Shape {
  const query = validated(shape, input);
  for (const [name, { parse }] of fieldsOf(shape)) {
    const text: unknown = Reflect.get(query, name);
    if (parse !== undefined && typeof text === 'string') Reflect.set(query, name, parse(text));
  }
  return query;
}

/** Copies only declared fields, so that a name such as `__proto__` is merely unknown. */
function instantiate<Shape extends object>(
  shape: Type<Shape>,
  input: object,
  path: string,
  errors: FieldError[],
): Shape {
  const fields = fieldsOf(shape);
  const instance = new shape();
  for (const [name, value] of Object.entries(input) as [string, unknown][]) {
    const field = fields.get(name);
    const place = path + (findUnstorable(name) ? JSON.stringify(name) : name.slice(0, 100).toWellFormed());
    if (field === undefined) {
      const known =
        fields.size === 0 ? 'none are taken here' : `the known ones are ${[...fields.keys()].join(', ')}`;
      if (errors.length < errorsShownMax)
        errors.push({ field: place, cause: `is an unknown field or option; ${known}` });
      continue;
    }
    const { itemsMax } = field;
    if (itemsMax !== undefined && Array.isArray(value) && value.length > itemsMax) {
      throw new Problem(
        413,
        'too_many_items',
        `${place} has ${value.length} items; the limit is ${itemsMax}`,
        { field: place },
      );
    }
    Reflect.set(instance, name, value);
  }
  return instance;
}

/**
 * Checks one object at a time, and stops when enough is wrong. Given a whole tree of instances, class-validator
 * would hold an error for every field in it, which a body of a few megabytes makes into gigabytes.
 */
function checked<Shape extends object>(
  shape: Type<Shape>,
  input: object,
  path: string,
  errors: FieldError[],
  shortWay: typeof soundInstance,
): Shape {
  const instance = instantiate(shape, input, path, errors);
  const found = validateSync(instance, { stopAtFirstError: true, forbidUnknownValues: false });
  for (const [name, { nested }] of fieldsOf(shape)) {
    const [cause] = Object.values(found.find(({ property }) => property === name)?.constraints ?? {});
    const value: unknown = Reflect.get(instance, name);
    if (cause !== undefined) {
      if (errors.length < errorsShownMax) errors.push({ field: path + name, cause });
    } else if (nested !== undefined && value !== undefined) {
      const convert = (item: unknown, at: string): unknown =>
        isRecord(item) && errors.length < errorsShownMax
          ? (shortWay(nested, item) ?? checked(nested, item, `${path}${name}${at}.`, errors, shortWay))
          : item;
      Reflect.set(
        instance,
        name,
        Array.isArray(value) ? value.map((item, index) => convert(item, `[${index}]`)) : convert(value, ''),
      );
    }
  }
  return instance;
}

function refuse(errors: FieldError[]): never {
  const detail = errors.map(({ field, cause }) => `${field} ${cause}`).join('; ');
  throw new Problem(400, 'invalid_request', detail, { field: errors[0]?.field, errors });
}
