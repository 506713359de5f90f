/** The fields that the bodies of documents share. */
import { findAccountFault, findCommodityFault } from '@counterfoil/ledger';
import {
  checkText,
  DateField,
  Field,
  isRecord,
  LineField,
  TextField,
  type Check,
  type FieldOptions,
} from '@counterfoil/service-kit';
import { findUnstorable } from '@counterfoil/text';
import { checkName, checkPrefix, checkQuantity, NoteField } from '../http/entry-bodies';

export { documentLinesMax } from '@counterfoil/records';

const listedNamesMax = 20;
const dataLengthMax = 20_000;
const dataDepthMax = 20;

export const optional = { optional: true };
export const clearable = { optional: true, nullable: true };
export const maybe = (description: string, example?: unknown): FieldOptions => ({
  optional: true,
  description,
  example,
});

export const DecimalField = (options?: FieldOptions): PropertyDecorator =>
  Field({ type: 'string', pattern: '^-?\\d+(\\.\\d+)?$' }, checkQuantity, options);
/** An id, a number or another short name. */
export const NameField = (options?: FieldOptions): PropertyDecorator =>
  TextField(checkName, { ...options, lengthMax: 200 });
export const AccountField = (options: FieldOptions = optional): PropertyDecorator =>
  TextField(findAccountFault, options);
export const UnitField = (): PropertyDecorator => TextField(checkPrefix, maybe('A business unit'));
export const CurrencyField = (options: FieldOptions = maybe("By default the book's")): PropertyDecorator =>
  TextField((text) => checkName(text) ?? findCommodityFault(text), options);
export const RateField = (): PropertyDecorator =>
  DecimalField(
    maybe("What one unit of the currency is worth in the book's. By default the book's latest price"),
  );

export function NamesField(options?: FieldOptions): PropertyDecorator {
  const check: Check = (value) =>
    Array.isArray(value) && value.length <= listedNamesMax
      ? value.map(checkText(checkName)).find(Boolean)
      : `must be a list of at most ${listedNamesMax} names`;
  return Field({ type: 'array', items: { type: 'string' }, maxItems: listedNamesMax }, check, options);
}

/** An object of a few names, each with a string. */
export function MapField(checkValue: Check, options?: FieldOptions): PropertyDecorator {
  const check: Check = (value) =>
    isRecord(value) && Object.keys(value).length <= listedNamesMax
      ? Object.entries(value)
          .map(([name, own]) => checkText(checkName)(name) ?? checkValue(own))
          .find(Boolean)
      : `must be an object of at most ${listedNamesMax} names`;
  return Field({ type: 'object', additionalProperties: { type: 'string' } }, check, options);
}

function findDataFault(value: unknown, depth = 0): string | undefined {
  if (typeof value === 'string') return findUnstorable(value) && 'must hold only text that can be stored';
  if (typeof value === 'number' && !(Math.abs(value) <= Number.MAX_SAFE_INTEGER))
    return 'must hold very large numbers as strings';
  if (typeof value !== 'object' || value === null) return undefined;
  if (depth >= dataDepthMax) return `must be nested at most ${dataDepthMax} deep`;
  for (const [name, own] of Object.entries(value)) {
    const fault = findDataFault(name) ?? findDataFault(own, depth + 1);
    if (fault !== undefined) return fault;
  }
  return undefined;
}

export function DataField(options: FieldOptions = optional): PropertyDecorator {
  const check: Check = (value) =>
    isRecord(value)
      ? (findDataFault(value) ??
        (JSON.stringify(value).length > dataLengthMax
          ? `must have at most ${dataLengthMax} characters`
          : undefined))
      : 'must be an object';
  return Field({ type: 'object' }, check, { description: 'Any JSON of your own', ...options });
}

export class DatedBody {
  @DateField(maybe("By default today, in the book's time zone")) date?: string;
}

export class ReasonBody extends DatedBody {
  @LineField(optional) reason?: string;
}

export class AnnotatedBody extends DatedBody {
  @NameField(maybe('What the system in `source` calls it')) externalId?: string;
  @NameField(optional) source?: string;
  @NoteField(maybe('Markdown')) notes?: string;
  @DataField() data?: object;
}
