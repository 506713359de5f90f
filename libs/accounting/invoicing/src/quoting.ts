/** What lines would come to on a document, for a form that shows its total while it is being filled in. */
import type { Priced } from '@counterfoil/open-items';
import { partiesOn } from '@counterfoil/parties';
import { activeMaster, currenciesOf, type Side, type UnitOfWork } from '@counterfoil/records';
import { completeLines, price, stateTax } from './pricing';
import type { TradeInput } from './terms';

export interface PricingInput extends Pick<
  TradeInput,
  | 'party'
  | 'date'
  | 'currency'
  | 'rate'
  | 'pricesIncludeTax'
  | 'discount'
  | 'discountPercent'
  | 'lines'
  | 'tax'
  | 'taxes'
> {
  side: Side;
}

export interface PricedTotals extends Pick<Priced, 'net' | 'tax' | 'withheld' | 'gross'> {
  currency: string;
}

export function totalsFor(work: UnitOfWork, input: PricingInput): PricedTotals {
  const { side, party, date = work.today, rate, pricesIncludeTax, discount, discountPercent } = input;
  const usualCode =
    party === undefined ? undefined : activeMaster(work, partiesOn(side), party, 'party').taxCode;
  const document: Parameters<typeof price>[1] = {
    ...{ side, ...currenciesOf(work, input.currency), rate, pricesIncludeTax, discount, discountPercent },
    ...{ lines: completeLines(work, side, input.lines ?? [], usualCode), net: '0', tax: '0', gross: '0' },
  };
  stateTax(document, { tax: input.tax, taxes: input.taxes, force: true });
  price(work, document, date);
  const { currency, net, tax, withheld, gross } = document;
  return { currency, net, tax, withheld, gross };
}
