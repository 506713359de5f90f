import {
  accountUses,
  findAccountFault,
  findCommodityFault,
  findLineFault,
  roles,
  type AccountUse,
  type Blueprint,
  type ChartFile,
  type DraftAction,
  type OpeningBalances,
  type OpeningHolding,
  type Patch,
  type Role,
  type SubLedger,
  type Unit,
} from '@counterfoil/ledger';
import {
  AmountBody,
  checkName,
  checkPrefix,
  checkQuantity,
  NameField,
  NoteField,
  TagsField,
} from '../common/value-fields';
import {
  BooleanField,
  checkText,
  ChoiceField,
  clearable,
  DateField,
  Field,
  isRecord,
  LineField,
  ListField,
  maybe,
  ObjectField,
  optional,
  SameFieldsAs,
  TextField,
  WholeField,
  type Check,
  type FieldOptions,
} from '../declare/fields';
import { LotBody, PriceBody } from '../entries/requests';
import { openingItemsMax, OpeningItemTermsBody } from '../open-items/requests';

export const draftActions = ['lock', 'unlock', 'post'] as const satisfies DraftAction[];

const [accountsMax, linesMax, callsMax, parametersMax] = [5_000, 1_000, 5_000, 100];
const checkParameter: Check<string> = (text) =>
  /^[a-z]\w{0,49}$/i.test(text) ? undefined : 'must be a name of letters, digits and underscores';

function QuantitiesField(checkKey: Check<string>, options: FieldOptions): PropertyDecorator {
  const check: Check = (value) => {
    if (!isRecord(value) || Object.keys(value).length > accountsMax)
      return `must be an object of at most ${accountsMax} decimal strings`;
    for (const [name, quantity] of Object.entries(value)) {
      const fault = checkText(checkKey)(name) ?? checkQuantity(quantity);
      if (fault !== undefined) return `"${name.slice(0, 80)}" ${fault}`;
    }
    return undefined;
  };
  return Field({ type: 'object', additionalProperties: { type: 'string' } }, check, options);
}

export class ChartAccountBody {
  @TextField(findAccountFault, { example: 'Assets:Bank' }) account!: string;
  @ChoiceField(roles) role!: Role;
  @LineField({ ...optional, description: 'By default the next free one' }) code?: string;
  @TextField(findAccountFault, optional) contraOf?: string;
  @BooleanField(optional) isDefault?: boolean;
  @ChoiceField(accountUses, optional) use?: AccountUse;
  @BooleanField(optional) inactive?: boolean;
  @BooleanField(optional) locked?: boolean;
  @NoteField() note?: string;
  @TagsField() tags?: Record<string, string>;
}

@SameFieldsAs<ChartFile & { standard?: boolean }>()
export class ChartBody {
  @LineField(optional) name?: string;
  @BooleanField({ ...optional, description: "Start from Counterfoil's standard chart" }) standard?: boolean;
  @BooleanField(optional) isDefault?: boolean;
  @BooleanField(optional) inactive?: boolean;
  @BooleanField({ ...optional, description: 'Codes need not start with the number of their root' })
  freeCodes?: boolean;
  @ListField(ChartAccountBody, accountsMax, optional) accounts?: ChartAccountBody[];
}

@SameFieldsAs<Patch<Unit>>()
export class UnitBody {
  @LineField(clearable) name?: string | null;
  @TextField(checkPrefix, clearable) parent?: string | null;
  @BooleanField(optional) inactive?: boolean;
  @BooleanField(optional) hidden?: boolean;
}

@SameFieldsAs<Patch<SubLedger>>()
export class SubLedgerBody {
  @LineField(clearable) name?: string | null;
  @TextField(checkName, clearable) externalId?: string | null;
  @ChoiceField(['unposted', 'posted', 'locked'], optional) state?: 'unposted' | 'posted' | 'locked';
  @BooleanField(optional) hidden?: boolean;
}

@SameFieldsAs<OpeningHolding>()
export class OpeningHoldingBody {
  @TextField(findAccountFault, { description: 'An account or its code', example: 'Assets:Shares' })
  account!: string;
  @ObjectField(AmountBody, { description: "On the account's normal side" }) amount!: AmountBody;
  @ObjectField(AmountBody, {
    ...optional,
    description:
      "Of the whole amount. In `currency`, it is part of the account's balance if `balances` has one",
  })
  cost?: AmountBody;
  @ObjectField(LotBody, optional) lot?: LotBody;
}

@SameFieldsAs<OpeningBalances & { openItems?: OpeningItemTermsBody[] }>()
export class OpeningBody {
  @DateField({ example: '2025-01-01' }) date!: string;
  @QuantitiesField(findAccountFault, {
    description: "By account or code, on each account's normal side",
    example: { 'Assets:Bank': '100.00', 'Equity:Capital': '100.00' },
  })
  balances!: Record<string, string>;
  @ListField(OpeningHoldingBody, accountsMax, {
    ...optional,
    description: 'Shares, foreign money and the like',
  })
  holdings?: OpeningHoldingBody[];
  @ListField(PriceBody, accountsMax, { ...optional, description: 'Recorded with the entry' })
  prices?: PriceBody[];
  @TextField(findCommodityFault, optional) currency?: string;
  @TextField(checkPrefix, optional) unit?: string;
  @BooleanField({ ...optional, description: 'Put a difference in opening-balance equity' })
  absorbsDifference?: boolean;
  @ListField(OpeningItemTermsBody, openingItemsMax, {
    ...optional,
    description: 'Whose the receivables and payables are. An account left out of balances gets their sum',
  })
  openItems?: OpeningItemTermsBody[];
}

export class LockBody {
  @LineField({ example: '2025-03', description: 'A date, a month, or a fiscal year or quarter' })
  through!: string;
}

export class CloseBody {
  @WholeField(1400, 9998, { example: 2025 }) fiscalYear!: number;
}

export class ReopeningBody {
  @TextField((text) => (text.trim() === '' ? 'must not be empty' : findLineFault(text)), {
    example: 'A late bill',
  })
  reason!: string;
}

@SameFieldsAs<Blueprint['lines'][number]>()
export class BlueprintLineBody {
  @TextField(findAccountFault, { description: 'An account or its code', example: '1000' }) account!: string;
  @ChoiceField(['debit', 'credit']) side!: 'debit' | 'credit';
  @LineField({
    example: 'gross * 0.2',
    description: 'Arithmetic on the parameters, or `rest` for what balances the entry',
  })
  amount!: string;
  @LineField(optional) description?: string;
  @NameField(maybe('As on a posting of an entry')) taxCode?: string;
}

@SameFieldsAs<Blueprint>()
export class BlueprintBody {
  @Field(
    { type: 'array', items: { type: 'string' } },
    (value) =>
      Array.isArray(value) && value.length <= parametersMax
        ? value.map(checkText(checkParameter)).find(Boolean)
        : `must be a list of at most ${parametersMax} names`,
    { example: ['gross'] },
  )
  parameters!: string[];
  @ListField(BlueprintLineBody, linesMax) lines!: BlueprintLineBody[];
  @WholeField(0, 12, optional) places?: number;
}

export class BlueprintCallBody {
  @TextField(checkName, { example: 'capital/deposit' }) blueprint!: string;
  @QuantitiesField(checkParameter, { example: { amount: '100.00' } }) parameters!: Record<string, string>;
  @TextField(checkName, { ...optional, description: 'Its id or external id' }) subLedger?: string;
  @TextField(checkPrefix, optional) unit?: string;
  @LineField(optional) description?: string;
}

export class BlueprintBatchBody {
  @DateField({ example: '2025-03-31' }) date!: string;
  @LineField(optional) description?: string;
  @ListField(BlueprintCallBody, callsMax) calls!: BlueprintCallBody[];
  @BooleanField({ ...optional, description: 'Refuse a missing sub-ledger instead of making it' })
  isStrict?: boolean;
  @BooleanField(optional) postsSubLedgers?: boolean;
  @BooleanField({ ...optional, description: 'By default the entries are drafts' }) postsEntries?: boolean;
}
