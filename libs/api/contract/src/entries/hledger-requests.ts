/** A transaction in hledger's JSON, whose field names these are. */
import { findAccountFault, findCommodityFault } from '@counterfoil/ledger';
import { NoteField } from '../common/value-fields';
import {
  BooleanField,
  ChoiceField,
  clearable,
  DateField,
  Field,
  isRecord,
  LineField,
  ListField,
  ObjectField,
  optional,
  TextField,
  WholeField,
} from '../declare/fields';
import { entryPostingsMax } from './requests';

const statusNames = ['Unmarked', 'Pending', 'Cleared'] as const;
const postingTypes = ['RegularPosting', 'VirtualPosting', 'BalancedVirtualPosting'] as const;
const commoditiesMax = 100;
const digitsMax = 60;
const mantissa = new RegExp(`^-?\\d{1,${digitsMax}}$`);

/** hledger writes it, and it says nothing that an entry keeps. */
const UnusedField = (): PropertyDecorator =>
  Field({}, () => undefined, { ...clearable, description: 'Accepted, and not used' });

export class HledgerQuantityBody {
  @Field(
    { type: 'integer' },
    (value) =>
      typeof value === 'string' && mantissa.test(value)
        ? undefined
        : `must be a whole number of at most ${digitsMax} digits, without a point or an exponent`,
    { description: 'The digits. They are read exactly, also beyond what a double holds', example: 120000 },
  )
  decimalMantissa!: string;
  @WholeField(0, digitsMax, { example: 2 }) decimalPlaces!: number;
  @UnusedField() floatingPoint?: unknown;
}

class HledgerPlainAmount {
  @TextField(findCommodityFault, { example: 'USD' }) acommodity!: string;
  @ObjectField(HledgerQuantityBody) aquantity!: HledgerQuantityBody;
  @Field({ type: 'object' }, (value) => (isRecord(value) ? undefined : 'must be an object'), {
    ...optional,
    description: 'Zeros beyond its `asprecision` are dropped. The book keeps its own style',
  })
  astyle?: Record<string, unknown>;
  @Field({ type: 'boolean' }, (value) => (value === false ? undefined : 'must be false'), optional)
  aismultiplier?: false;
}

/** The amount of a price or an assertion, where a price of its own means nothing. */
export class HledgerBareAmountBody extends HledgerPlainAmount {
  @UnusedField() aprice?: unknown;
}

export class HledgerPriceBody {
  @ChoiceField(['UnitPrice', 'TotalPrice']) tag!: 'UnitPrice' | 'TotalPrice';
  @ObjectField(HledgerBareAmountBody) contents!: HledgerBareAmountBody;
}

export class HledgerAmountBody extends HledgerPlainAmount {
  @ObjectField(HledgerPriceBody, clearable) aprice?: HledgerPriceBody | null;
}

export class HledgerAssertionBody {
  @ObjectField(HledgerBareAmountBody) baamount!: HledgerBareAmountBody;
  @BooleanField(optional) batotal?: boolean;
  @BooleanField(optional) bainclusive?: boolean;
  @UnusedField() baposition?: unknown;
}

export class HledgerPostingBody {
  @TextField(findAccountFault, { example: 'expenses:rent' }) paccount!: string;
  @Field(
    { maxItems: commoditiesMax },
    (value) => (Array.isArray(value) && value.every(isRecord) ? undefined : 'must be a list of objects'),
    { description: 'None is zero. One in the commodity `AUTO` is left out, to be worked out' },
    { nested: HledgerAmountBody, itemsMax: commoditiesMax },
  )
  pamount!: HledgerAmountBody[];
  @ChoiceField(postingTypes, optional) ptype?: (typeof postingTypes)[number];
  @ChoiceField(statusNames, optional) pstatus?: (typeof statusNames)[number];
  @DateField(clearable) pdate?: string | null;
  @DateField(clearable) pdate2?: string | null;
  @NoteField() pcomment?: string;
  @ObjectField(HledgerAssertionBody, clearable) pbalanceassertion?: HledgerAssertionBody | null;
  @UnusedField() ptags?: unknown;
  @UnusedField() ptransaction_?: unknown;
  @UnusedField() poriginal?: unknown;
}

export class HledgerTransactionBody {
  @DateField({ example: '2026-03-01' }) tdate!: string;
  @DateField(clearable) tdate2?: string | null;
  @LineField({ ...optional, example: 'Rent' }) tdescription?: string;
  @ChoiceField(statusNames, optional) tstatus?: (typeof statusNames)[number];
  @LineField(optional) tcode?: string;
  @NoteField() tcomment?: string;
  @ListField(HledgerPostingBody, entryPostingsMax) tpostings!: HledgerPostingBody[];
  @UnusedField() ttags?: unknown;
  @UnusedField() tindex?: unknown;
  @UnusedField() tprecedingcomment?: unknown;
  @UnusedField() tsourcepos?: unknown;
}
