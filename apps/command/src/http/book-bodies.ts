import { isTimeOfDay } from '@counterfoil/calendar';
import {
  accountTypes,
  accountUses,
  dialects,
  findAccountFault,
  findCommodityFault,
  methods,
  roles,
  type AccountType,
  type AccountUse,
  type Dialect,
  type Method,
  type Role,
  type Tags,
} from '@counterfoil/ledger';
import type { Price } from '@counterfoil/money';
import { usualPrefixes } from '@counterfoil/records';
import { ratioNames } from '@counterfoil/reports';
import {
  BooleanField,
  ChoiceField,
  DateField,
  Field,
  isRecord,
  LineField,
  ObjectField,
  TextField,
  WholeField,
  type Check,
} from '@counterfoil/service-kit';
import {
  AmountBody,
  checkName,
  checkQuantity,
  NoteField,
  PostingsField,
  TagsField,
  toAmount,
  type PostingBody,
} from './entry-bodies';

const clearable = { optional: true, nullable: true };
const checkNamedCommodity: Check<string> = (text) =>
  text === '' ? 'must not be empty' : findCommodityFault(text);

const checkBands: Check = (value) => {
  const isValid = ([name, bands]: [string, unknown]): boolean =>
    ratioNames.includes(name) &&
    Array.isArray(bands) &&
    bands.length === 3 &&
    !bands.some((band) => checkQuantity(band));
  return isRecord(value) && Object.entries(value).every(isValid)
    ? undefined
    : `must give three decimal strings for some of ${ratioNames.join(', ')}`;
};

const checkPrefixes: Check = (value) =>
  isRecord(value) &&
  Object.entries(value).every(
    ([kind, prefix]) =>
      Object.hasOwn(usualPrefixes, kind) && typeof prefix === 'string' && /^[A-Za-z\d]{1,10}$/.test(prefix),
  )
    ? undefined
    : `must give up to ten letters or digits for some of ${Object.keys(usualPrefixes).join(', ')}`;

function checkTimeZone(timeZone: string): string | undefined {
  try {
    new Intl.DateTimeFormat('en', { timeZone });
    return undefined;
  } catch {
    return 'must be a time zone such as Europe/Oslo';
  }
}

export class BookBody {
  @LineField({ ...clearable, example: 'Harbour Books' }) name?: string | null;
  @TextField(checkNamedCommodity, {
    ...clearable,
    example: 'USD',
    description: 'What market values are given in',
  })
  currency?: string | null;
  @ChoiceField(dialects, { ...clearable, description: 'Whose rules choose prices for market values' })
  valuation?: Dialect | null;
  @BooleanField({
    optional: true,
    description: 'Entries keep to a chart, balance exactly, are not dated ahead, and are numbered',
  })
  strict?: boolean;
  @WholeField(1, 12, clearable) fiscalStartMonth?: number | null;
  @TextField(checkTimeZone, { ...clearable, example: 'Europe/Oslo' }) timeZone?: string | null;
  @LineField({ ...clearable, description: 'Printed under the name on statements' }) contact?: string | null;
  @TextField(checkName, { ...clearable, description: 'The book that may sum this one' }) parent?:
    string | null;
  @Field({ type: 'object' }, checkBands, {
    ...clearable,
    description: 'For a ratio, the three values from which it is healthy, to be watched, and a warning',
  })
  ratioBands?: Record<string, string[]> | null;
  @ChoiceField(methods, { ...clearable, description: 'How new invoices and bills post' })
  method?: Method | null;
  @Field({ type: 'object', additionalProperties: { type: 'string' } }, checkPrefixes, {
    ...clearable,
    description: 'By kind of record, what its numbers start with',
    example: { invoice: 'INV' },
  })
  numberPrefixes?: Record<string, string> | null;
  @WholeField(1, 15, clearable) numberDigits?: number | null;
}

export class AccountBody {
  @ChoiceField(accountTypes, clearable) type?: AccountType | null;
  @LineField(clearable) code?: string | null;
  @NoteField(clearable) note?: string | null;
  @TagsField(clearable) tags?: Tags | null;
  @ObjectField(AmountBody, {
    ...clearable,
    description: "The least that the account's own balance may be at the end of any day",
  })
  floor?: AmountBody | null;
  @ChoiceField(roles, {
    ...clearable,
    description: 'Its place in the statements, and that of the accounts under it',
  })
  role?: Role | null;
  @TextField(checkName, clearable) chart?: string | null;
  @TextField(findAccountFault, clearable) contraOf?: string | null;
  @BooleanField(clearable) isDefault?: boolean | null;
  @ChoiceField(accountUses, clearable) use?: AccountUse | null;
  @BooleanField(clearable) inactive?: boolean | null;
  @BooleanField(clearable) locked?: boolean | null;
}

export class PriceBody {
  @DateField({ example: '2026-03-01' }) date!: string;
  @TextField((text) => (isTimeOfDay(text) ? undefined : 'must be a time written as HH:MM:SS'), {
    optional: true,
    example: '16:00:00',
  })
  time?: string;
  @TextField(checkNamedCommodity, { example: 'EUR' }) commodity!: string;
  @ObjectField(AmountBody, { description: 'What one unit is worth' }) price!: AmountBody;
}

export class BudgetBody {
  @LineField({ example: 'monthly from 2026-01' }) period!: string;
  @LineField({ optional: true }) description?: string;
  @PostingsField() postings!: PostingBody[];
}

export function toPrice({ date, time, commodity, price }: PriceBody): Price {
  return { date, time, commodity, price: toAmount(price) };
}
