/** From checked requests to the ledger's inputs, with quantities in their plain form. */
import type { AmountBody, EntryBody, LotBody, PostingBody, PriceBody } from '@counterfoil/contract';
import type { EntryDraft, PostingDraft } from '@counterfoil/ledger';
import { tidy, type Amount, type Lot, type Price } from '@counterfoil/money';

export function toAmount({ quantity, commodity }: AmountBody): Amount {
  return { quantity: tidy(quantity), commodity };
}

export function toLot({ date, note, price }: LotBody): Lot {
  return { date, note, price: price && toAmount(price) };
}

export function toPostingDraft({
  amount,
  price,
  totalPrice,
  lot,
  assertion,
  kind,
  offMarket,
  ...rest
}: PostingBody): PostingDraft {
  const draft: PostingDraft = rest;
  if (amount) draft.amount = toAmount(amount);
  if (price) draft.price = toAmount(price);
  if (totalPrice) draft.totalPrice = toAmount(totalPrice);
  if (offMarket) draft.offMarket = true;
  if (lot) draft.lot = toLot(lot);
  if (assertion) draft.assertion = toAmount(assertion);
  if (kind !== undefined && kind !== 'real') draft.kind = kind;
  return draft;
}

export function toEntryDraft({ description = '', postings, ...rest }: EntryBody): EntryDraft {
  return { ...rest, description, postings: postings.map(toPostingDraft) };
}

export function toPrice({ date, time, commodity, price }: PriceBody): Price {
  return { date, time, commodity, price: toAmount(price) };
}
