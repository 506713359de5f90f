import { isTimeOfDay } from '@counterfoil/calendar';
import {
  activities,
  findAccountFault,
  findCommodityFault,
  findLineFault,
  postingKinds,
  statuses,
  type Activity,
  type EntryKind,
  type PostingKind,
  type Status,
  type StatusChange,
  type Tags,
} from '@counterfoil/ledger';
import type { Price } from '@counterfoil/money';
import { AttachmentsField } from '../attachments/requests';
import { AmountBody, checkName, checkPrefix, NameField, NoteField, TagsField } from '../common/value-fields';
import {
  BooleanField,
  ChoiceField,
  DateField,
  Field,
  LineField,
  ListField,
  maybe,
  ObjectField,
  optional,
  SameFieldsAs,
  TextField,
  type Check,
} from '../declare/fields';

export const batchEntriesMax = 10_000;
export const entryPostingsMax = 10_000;

export const checkNamedCommodity: Check<string> = (text) =>
  text === '' ? 'must not be empty' : findCommodityFault(text);

export class LotBody {
  @ObjectField(AmountBody, { ...optional, description: 'What one unit cost' }) price?: AmountBody;
  @DateField(optional) date?: string;
  @TextField(
    (text) =>
      /^[^@()][^()]*$/.test(text)
        ? findLineFault(text)
        : 'must not be empty, start with "@" or hold brackets',
    optional,
  )
  note?: string;
}

export class PostingBody {
  @TextField(findAccountFault, { example: 'Expenses:Rent' }) account!: string;
  @ObjectField(AmountBody, { ...optional, description: 'Debit positive. One posting may leave it out' })
  amount?: AmountBody;
  @ChoiceField(postingKinds, optional) kind?: PostingKind;
  @ObjectField(AmountBody, { ...optional, description: 'The price of one unit' }) price?: AmountBody;
  @ObjectField(AmountBody, { ...optional, description: 'The price of the whole amount' })
  totalPrice?: AmountBody;
  @BooleanField({ ...optional, description: 'The price stays out of the price history' }) offMarket?: boolean;
  @ObjectField(LotBody, optional) lot?: LotBody;
  @ObjectField(AmountBody, {
    ...optional,
    description: "The account's own balance on this date, after this posting",
  })
  assertion?: AmountBody;
  @ChoiceField(statuses, optional) status?: Status;
  @DateField({ ...optional, description: "If it differs from the entry's" }) date?: string;
  @NoteField() note?: string;
  @TagsField() tags?: Tags;
  @ChoiceField(activities, { ...optional, description: "Its cash-flow activity, instead of its account's" })
  activity?: Activity;
  @NameField(
    maybe(
      'The tax code of this sale or purchase, or of this tax. If the entry has no posting for the tax, it gets one: out of this amount if the entry balances without it, and otherwise on top',
    ),
  )
  taxCode?: string;
}

const examplePostings = [
  { account: 'Expenses:Rent', amount: { quantity: '1200.00', commodity: 'USD' } },
  { account: 'Assets:Bank' },
];

export function PostingsField(): PropertyDecorator {
  return ListField(PostingBody, entryPostingsMax, { example: examplePostings });
}

export class EntryBody {
  @DateField({ example: '2026-03-01' }) date!: string;
  @LineField({ ...optional, example: 'Rent' }) description?: string;
  @ChoiceField(statuses, optional) status?: Status;
  @LineField({ ...optional, description: 'A cheque or document number' }) code?: string;
  @NoteField() note?: string;
  @TagsField() tags?: Tags;
  @ChoiceField(['opening', 'regular', 'adjusting', 'post-close'], optional) kind?: EntryKind;
  @TextField(checkPrefix, optional) unit?: string;
  @TextField(checkName, optional) subLedger?: string;
  @AttachmentsField() attachments?: string[];
  @PostingsField() postings!: PostingBody[];
}

export class BatchBody {
  @ListField(EntryBody, batchEntriesMax) entries!: EntryBody[];
}

export class ReversalBody {
  @DateField({ ...optional, description: "Today in UTC, or the entry's date if that is later" })
  date?: string;
  @LineField(optional) reason?: string;
}

export class CorrectionBody {
  @ObjectField(EntryBody, { description: 'What takes its place' }) entry!: EntryBody;
  @DateField({
    ...optional,
    description: "Of the reversal. By default the entry's own or, if that is locked, the first open day",
  })
  date?: string;
  @LineField(optional) reason?: string;
}

const checkIndex: Check = (value) =>
  Number.isSafeInteger(value) && Number(value) >= 0 ? undefined : 'must be a whole number from 0';

@SameFieldsAs<StatusChange>()
export class StatusBody {
  @ChoiceField(statuses) status!: Status;
  @Field({ type: 'integer', minimum: 0 }, checkIndex, {
    ...optional,
    description: "One posting's index. Without it, the whole entry",
  })
  posting?: number;
}

@SameFieldsAs<Omit<Price, 'places'>>()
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
