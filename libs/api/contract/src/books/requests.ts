import {
  accountTypes,
  accountUses,
  dialects,
  findAccountFault,
  methods,
  roles,
  type AccountAttributes,
  type AccountType,
  type AccountUse,
  type BookSettings,
  type Dialect,
  type Method,
  type Patch,
  type Role,
  type Tags,
} from '@counterfoil/ledger';
import { usualPrefixes } from '@counterfoil/records';
import { ratioNames } from '@counterfoil/reports';
import {
  BicField,
  IbanField,
  LogoField,
  PostalAddressField,
  type PostalAddressBody,
} from '../common/contact-fields';
import { TermsField } from '../common/document-fields';
import {
  AmountBody,
  checkName,
  checkQuantity,
  DecimalField,
  NameField,
  NoteField,
  TagsField,
} from '../common/value-fields';
import {
  BooleanField,
  ChoiceField,
  clearable,
  DateField,
  Field,
  isRecord,
  LineField,
  maybe,
  ObjectField,
  SameFieldsAs,
  TextField,
  WholeField,
  type Check,
} from '../declare/fields';
import { checkNamedCommodity } from '../entries/requests';

export const demoDaysMax = 3_660;
const demoDocumentsMax = 1_000;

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

@SameFieldsAs<Patch<BookSettings>>()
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
  @WholeField(1, 31, { ...clearable, description: 'The day of that month on which the fiscal year starts' })
  fiscalStartDay?: number | null;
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
  @NoteField({ ...clearable, description: "The seller's address on invoices, as free text" }) address?:
    string | null;
  @PostalAddressField() postalAddress?: PostalAddressBody | null;
  @LineField(clearable) email?: string | null;
  @LineField(clearable) phone?: string | null;
  @LineField(clearable) website?: string | null;
  @NameField({ ...clearable, description: "A VAT number starts with its country's code" }) taxId?:
    string | null;
  @NameField({ ...clearable, description: 'In a register of companies' }) registrationNumber?: string | null;
  @IbanField() iban?: string | null;
  @BicField() bic?: string | null;
  @NoteField({ ...clearable, description: 'How to pay, as invoices print it' }) bankDetails?: string | null;
  @LogoField() logo?: string | null;
  @TermsField({ ...clearable, description: 'For new invoices that give neither terms nor a due date' })
  defaultTerms?: string | null;
  @NoteField({ ...clearable, description: 'For new invoices that give no notes' }) defaultNote?:
    string | null;
}

@SameFieldsAs<Patch<AccountAttributes>>()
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
  @ObjectField(AmountBody, {
    ...clearable,
    description: 'The most. Both are debit-positive, so a wallet, which is a liability, has a ceiling of 0',
  })
  ceiling?: AmountBody | null;
  @ObjectField(AmountBody, { ...clearable, description: 'The floor of each account under it that has none' })
  subaccountFloor?: AmountBody | null;
  @ObjectField(AmountBody, {
    ...clearable,
    description: 'The ceiling of each account under it that has none',
  })
  subaccountCeiling?: AmountBody | null;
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

export class DemoBody {
  @DateField(maybe('By default fourteen months ago')) start?: string;
  @WholeField(1, demoDaysMax, maybe('By default up to today')) days?: number;
  @DecimalField(maybe('What the owners pay in')) capital?: string;
  @WholeField(0, demoDocumentsMax, maybe('How many sales, purchases and contracts')) documents?: number;
  @WholeField(0, Number.MAX_SAFE_INTEGER, maybe('Equal inputs give equal books')) seed?: number;
  @DateField(maybe('Lock the days up to this one')) lockThrough?: string;
}
