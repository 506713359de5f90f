/**
 * The short way through validation. class-validator takes longer over an entry than all the rest of posting it, so
 * input is first tried against the same checks directly. Whatever does not pass goes the long way, for its errors.
 */
import type { Type } from '@nestjs/common';
import { getMetadataStorage, ValidationTypes } from 'class-validator';
import { fieldsOf, isRecord, type FieldSpec } from '@counterfoil/contract';

interface Rules {
  fields: Map<string, FieldSpec>;
  required: string[];
  /** False if the class has a class-validator rule that is not one of its fields' checks. */
  areComplete: boolean;
}

const rulesByShape = new Map<Type<object>, Rules>();

function rulesOf(shape: Type<object>): Rules {
  let rules = rulesByShape.get(shape);
  if (rules === undefined) {
    const fields = fieldsOf(shape);
    const checks = getMetadataStorage()
      .getTargetValidationMetadatas(shape, '', false, false)
      .filter(({ type }) => type !== ValidationTypes.CONDITIONAL_VALIDATION);
    const required = [...fields].filter(([, { optional }]) => !optional).map(([name]) => name);
    rulesByShape.set(shape, (rules = { fields, required, areComplete: checks.length === fields.size }));
  }
  return rules;
}

/** The input as an instance of the class, or undefined if anything in it may be wrong. */
export function soundInstance<Shape extends object>(shape: Type<Shape>, input: unknown): Shape | undefined {
  const { fields, required, areComplete } = rulesOf(shape);
  if (!areComplete || !isRecord(input) || required.some((name) => input[name] === undefined))
    return undefined;
  const instance = new shape();
  for (const name of Object.keys(input)) {
    const field = fields.get(name);
    const value = field && soundValue(field, input[name]);
    if (value === undefined) return undefined;
    (instance as Record<string, unknown>)[name] = value;
  }
  return instance;
}

function soundValue({ nested, itemsMax, check }: FieldSpec, given: unknown): unknown {
  let value = given;
  if (itemsMax !== undefined) {
    if (!Array.isArray(given) || given.length > itemsMax) return undefined;
    const items: unknown[] = nested === undefined ? given : given.map((item) => soundInstance(nested, item));
    if (items.includes(undefined)) return undefined;
    value = items;
  } else if (nested !== undefined) value = soundInstance(nested, given);
  return value !== undefined && check(value) === undefined ? value : undefined;
}
