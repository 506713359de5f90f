/** Fields for the values that requests of every feature hold: names, amounts, accounts, tags and notes. */
import { findAccountFault, findCommodityFault, findLineFault, findTagNameFault } from '@counterfoil/ledger';
import { isQuantity } from '@counterfoil/money';
import { findUnstorable } from '@counterfoil/text';
import {
  checkText,
  Field,
  isRecord,
  maybe,
  optional,
  TextField,
  type Check,
  type FieldOptions,
} from '../declare/fields';

const noteLengthMax = 10_000;
const tagsMax = 100;
/** Leaves room for a cost, which is a product, to be read back from an export. */
const quantityLengthMax = 80;
const listedNamesMax = 20;
const dataLengthMax = 20_000;
const dataDepthMax = 20;

export const checkPrefix: Check<string> = (text) =>
  /^(?!000)[A-Z\d]{3}$/.test(text) ? undefined : 'must be three capital letters or digits, and not 000';
export const checkName: Check<string> = (text) =>
  text === '' || text.length > 200 ? 'must have 1 to 200 characters' : findLineFault(text);

export const checkQuantity: Check = (value) => {
  if (typeof value === 'number')
    return 'must be a decimal string such as "12.50": a JSON number may already have lost digits';
  const check: Check<string> = (text) =>
    isQuantity(text) ? undefined : 'must be a plain decimal such as "-1200.50"';
  return checkText(check, quantityLengthMax)(value);
};

export const checkTags: Check = (value) => {
  if (!isRecord(value)) return 'must be an object of names and values';
  const tags = Object.entries(value);
  if (tags.length > tagsMax) return `must have at most ${tagsMax} tags`;
  for (const [name, text] of tags) {
    const nameFault = checkText(findTagNameFault)(name);
    if (nameFault !== undefined) return `has a name that ${nameFault}`;
    const valueFault = checkText(findLineFault)(text);
    if (valueFault !== undefined) return `has a value for "${name}" that ${valueFault}`;
  }
  return undefined;
};

export function TagsField(options: FieldOptions = optional): PropertyDecorator {
  return Field({ type: 'object', additionalProperties: { type: 'string' } }, checkTags, {
    example: { site: 'north' },
    ...options,
  });
}

export function NoteField(options: FieldOptions = optional): PropertyDecorator {
  const check: Check<string> = (text) =>
    findLineFault(text.replace(/[\n\r\t]/g, '')) && 'must not contain control characters';
  return TextField(check, { ...options, lengthMax: noteLengthMax });
}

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

export class AmountBody {
  @DecimalField({ example: '1200.00' }) quantity!: string;
  @TextField(findCommodityFault, { example: 'USD' }) commodity!: string;
}
