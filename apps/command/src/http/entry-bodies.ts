import {
  AmountBody,
  checkName,
  checkPrefix,
  checkQuantity,
  NoteField,
  optional,
  TagsField,
} from '@counterfoil/contract';
import {
  activities,
  findAccountFault,
  findCommodityFault,
  findLineFault,
  findTagNameFault,
  postingKinds,
  statuses,
} from '@counterfoil/ledger';
import type {
  Activity,
  EntryDraft,
  EntryKind,
  PostingDraft,
  PostingKind,
  Status,
  Tags,
} from '@counterfoil/ledger';
import { isQuantity, tidy, type Amount } from '@counterfoil/money';
import {
  checkText,
  ChoiceField,
  DateField,
  Field,
  isRecord,
  LineField,
  ListField,
  ObjectField,
  TextField,
} from '@counterfoil/service-kit';
import type { Check, FieldOptions } from '@counterfoil/service-kit';

export const batchEntriesMax = 10_000;
export const entryPostingsMax = 10_000;

export { AmountBody, checkName, checkPrefix, checkQuantity, NoteField, TagsField };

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

const checkIndex: Check = (value) =>
  Number.isSafeInteger(value) && Number(value) >= 0 ? undefined : 'must be a whole number from 0';

export class StatusBody {
  @ChoiceField(statuses) status!: Status;
  @Field({ type: 'integer', minimum: 0 }, checkIndex, {
    ...optional,
    description: "One posting's index. Without it, the whole entry",
  })
  posting?: number;
}

export function toAmount({ quantity, commodity }: AmountBody): Amount {
  return { quantity: tidy(quantity), commodity };
}

export function toPostingDraft({
  amount,
  price,
  totalPrice,
  lot,
  assertion,
  kind,
  ...rest
}: PostingBody): PostingDraft {
  const draft: PostingDraft = rest;
  if (amount) draft.amount = toAmount(amount);
  if (price) draft.price = toAmount(price);
  if (totalPrice) draft.totalPrice = toAmount(totalPrice);
  if (lot) draft.lot = { date: lot.date, note: lot.note, price: lot.price && toAmount(lot.price) };
  if (assertion) draft.assertion = toAmount(assertion);
  if (kind !== undefined && kind !== 'real') draft.kind = kind;
  return draft;
}

export function toEntryDraft({ description = '', postings, ...rest }: EntryBody): EntryDraft {
  return { ...rest, description, postings: postings.map(toPostingDraft) };
}
