import { findUnstorable } from '@counterfoil/text';
import { Body, Query, type PipeTransform, type Type } from '@nestjs/common';
import { ApiBody, ApiQuery } from '@nestjs/swagger';
import { validateSync, type ValidationError } from 'class-validator';
import { fieldsOf, isRecord } from './fields';
import { Problem } from './problem';
import { soundInstance } from './sound-input';

interface FieldError {
  field: string;
  cause: string;
}

const errorsShownMax = 20;

/** Checks parsed JSON against a class's fields, and returns it as an instance of that class. */
export function validated<Shape extends object>(shape: Type<Shape>, input: unknown): Shape {
  return soundInstance(shape, input) ?? validatedInFull(shape, input);
}

export function validatedInFull<Shape extends object>(shape: Type<Shape>, input: unknown): Shape {
  const errors: FieldError[] = [];
  if (!isRecord(input)) return refuse([{ field: 'body', cause: 'must be a JSON object' }]);
  const instance = instantiate(shape, input, '', errors);
  collect(validateSync(instance, { stopAtFirstError: true, forbidUnknownValues: false }), '', errors);
  return errors.length === 0 ? instance : refuse(errors);
}

export function ValidBody(shape: Type<object>): ParameterDecorator {
  return (target, method, index) => {
    Body(pipeFor(shape))(target, method, index);
    describe(ApiBody({ type: shape }), target, method);
  };
}

export function ValidQuery(shape: Type<object>): ParameterDecorator {
  return (target, method, index) => {
    Query(pipeFor(shape))(target, method, index);
    for (const [name, { schema, optional }] of fieldsOf(shape)) {
      const { description, ...rest } = schema;
      describe(ApiQuery({ name, description, required: !optional, schema: rest }), target, method);
    }
  };
}

/** For a route without parameters, so that one sent by mistake is refused instead of ignored. */
export class NoParameters {}

function pipeFor(shape: Type<object>): PipeTransform {
  return { transform: (input: unknown) => validated(shape, input === undefined ? {} : input) };
}

function describe(decorator: MethodDecorator, target: object, method: string | symbol | undefined): void {
  const descriptor = Object.getOwnPropertyDescriptor(target, method ?? '');
  if (method !== undefined && descriptor !== undefined) decorator(target, method, descriptor);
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
    const { nested, itemsMax } = field;
    if (itemsMax !== undefined && Array.isArray(value) && value.length > itemsMax) {
      throw new Problem(
        413,
        'too_many_items',
        `${place} has ${value.length} items; the limit is ${itemsMax}`,
        { field: place },
      );
    }
    const convert = (item: unknown, at: string): unknown =>
      nested !== undefined && isRecord(item) ? instantiate(nested, item, `${at}.`, errors) : item;
    const isList = itemsMax !== undefined && Array.isArray(value);
    Reflect.set(
      instance,
      name,
      isList ? value.map((item, index) => convert(item, `${place}[${index}]`)) : convert(value, place),
    );
  }
  return instance;
}

function collect(found: ValidationError[], path: string, errors: FieldError[]): void {
  for (const { property, constraints, children = [] } of found) {
    if (errors.length >= errorsShownMax) return;
    const field = /^\d+$/.test(property) ? `${path}[${property}]` : path + (path && '.') + property;
    const [cause] = Object.values(constraints ?? {});
    if (cause === undefined) collect(children, field, errors);
    else errors.push({ field, cause });
  }
}

function refuse(errors: FieldError[]): never {
  const detail = errors.map(({ field, cause }) => `${field} ${cause}`).join('; ');
  throw new Problem(400, 'invalid_request', detail, { field: errors[0]?.field, errors });
}
