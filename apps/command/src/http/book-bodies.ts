import { isTimeOfDay } from '@counterfoil/calendar';
import {
  accountTypes,
  dialects,
  findCommodityFault,
  type AccountType,
  type Dialect,
  type Tags,
} from '@counterfoil/ledger';
import type { Price } from '@counterfoil/money';
import {
  ChoiceField,
  DateField,
  LineField,
  ObjectField,
  TextField,
  type Check,
} from '@counterfoil/service-kit';
import { AmountBody, NoteField, PostingsField, TagsField, toAmount, type PostingBody } from './entry-bodies';

const clearable = { optional: true, nullable: true };
const checkNamedCommodity: Check<string> = (text) =>
  text === '' ? 'must not be empty' : findCommodityFault(text);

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
