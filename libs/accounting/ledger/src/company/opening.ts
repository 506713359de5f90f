/** The entry that a book starts with. */
import {
  absolute,
  Balance,
  isNegative,
  isZero,
  negate,
  negateAmount,
  subtract,
  type Amount,
  type Quantity,
} from '@counterfoil/money';
import { balancingRules, costOf } from '../balancing';
import type { Catalog } from '../catalog';
import { checkPrice } from '../decide-entries';
import type { EntryDraft, PostingDraft } from '../entry';
import type { BookEvent } from '../events';
import { refuse } from '../refusal';
import { isDebitNormal } from './account-roles';
import { accountWith } from './cycle';
import { accountNamed } from './posting-rules';
import type { OpeningBalances, OpeningHolding } from './records';

type Line = PostingDraft & { amount: Amount };

const weightOfLine = (line: Line): Amount => costOf(line, balancingRules.api) ?? line.amount;

export function openingEntry(
  { date, balances, holdings = [], currency, unit, absorbsDifference }: OpeningBalances,
  catalog: Catalog,
): EntryDraft {
  const commodity = currency ?? catalog.settings?.currency;
  if (commodity === undefined) refuse('no_currency', 'give the book or the balances a currency', 'currency');
  const held = holdings.flatMap((holding) => linesOf(holding, catalog));
  const unclaimed = new Map<string, Balance>();
  for (const line of held)
    unclaimed.set(line.account, (unclaimed.get(line.account) ?? new Balance()).add(weightOfLine(line)));
  const plain = Object.entries(balances).flatMap(([name, given]): Line[] => {
    const account = accountNamed(name, catalog);
    const balance = isDebitNormal(account, catalog) ? given : negate(given);
    const cost: Quantity | undefined = unclaimed
      .get(account)
      ?.amounts()
      .find((amount) => amount.commodity === commodity)?.quantity;
    unclaimed.delete(account);
    const quantity = cost === undefined ? balance : subtract(balance, cost);
    return cost !== undefined && isZero(quantity) ? [] : [{ account, amount: { quantity, commodity } }];
  });
  const lines = [...plain, ...held];
  const isOff = Balance.of(lines.map(weightOfLine)).amounts().length > 0;
  const equity = accountWith(catalog, ({ use }) => use === 'opening-balances') ?? 'Equity:Opening Balances';
  const rest: PostingDraft[] = isOff && absorbsDifference ? [{ account: equity }] : [];
  return { date, description: 'Opening balances', kind: 'opening', unit, postings: [...lines, ...rest] };
}

export function openingPrices({ prices = [] }: OpeningBalances): BookEvent[] {
  return prices.map((data, index) => {
    checkPrice(data.commodity, data.price, `prices[${index}].price`);
    return { type: 'PriceRecorded', data };
  });
}

/** An old cost is no price of the opening day, so it stays out of the price history. */
function linesOf(holding: OpeningHolding, catalog: Catalog): Line[] {
  const account = accountNamed(holding.account, catalog);
  const signed = (given: Amount): Amount => (isDebitNormal(account, catalog) ? given : negateAmount(given));
  const line: Line = { account, amount: signed(holding.amount), lot: holding.lot };
  if (holding.cost === undefined) return [line];
  const cost = signed(holding.cost);
  const priced = (amount: Amount, price: Quantity): Line => ({
    ...line,
    amount,
    totalPrice: { ...cost, quantity: price },
    offMarket: true,
  });
  // Selling part of a holding for more than all of it cost leaves a cost of the other sign, which no price has.
  const lines =
    isZero(cost.quantity) || isNegative(cost.quantity) === isNegative(line.amount.quantity)
      ? [priced(line.amount, absolute(cost.quantity))]
      : [
          priced(line.amount, '0'),
          priced(line.amount, '0'),
          priced(negateAmount(line.amount), absolute(cost.quantity)),
        ];
  // A lot's own price comes before any other.
  const rest = lines.reduce((left, own) => subtract(left, weightOfLine(own).quantity), cost.quantity);
  return isZero(rest) ? lines : [...lines, { account, amount: { ...cost, quantity: rest } }];
}
