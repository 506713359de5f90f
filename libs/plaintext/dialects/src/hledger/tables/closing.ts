/** The entries that empty accounts at the end of one file, and fill them again at the start of the next. */
import type { IsoDate } from '@counterfoil/calendar';
import { balancingRules, costOf, type Entry, type Posting } from '@counterfoil/ledger';
import { absolute, add, Balance, isZero, negateAmount, withPlaces, type Amount } from '@counterfoil/money';
import { compareText } from '@counterfoil/text';
import { selectedPostings, type Selection } from './selection';
import { accountOrder } from './table-rows';

export interface Carried {
  account: string;
  amount: Amount;
  price?: Amount;
  totalPrice?: Amount;
}

/** Each account's balances before a date, by commodity and by the price that `priceOf` gives. */
export async function carriedBalances(
  selection: Selection,
  end: IsoDate,
  priceOf: (posting: Posting, entry: Entry) => { sign: '@' | '@@'; amount: Amount } | undefined,
  declaredOrder: string[],
): Promise<Carried[]> {
  const found = new Map<string, Carried>();
  const { converter } = selection;
  for await (const page of selectedPostings(selection, { end })) {
    for (const { entry, posting, when } of page) {
      const amount = converter.valueOne(converter.counted(posting, when), end);
      const paid = amount === posting.amount ? priceOf(posting, entry) : undefined;
      const [cost, price] = [paid && posting.cost, paid?.sign === '@' ? paid.amount : undefined];
      const key = JSON.stringify([
        posting.account,
        amount.commodity,
        cost?.commodity,
        price && withPlaces(price.quantity, 0),
      ]);
      const known = found.get(key);
      const plus = (part: Amount, sofar: Amount | undefined): Amount => ({
        ...part,
        quantity: add(part.quantity, sofar?.quantity ?? '0'),
      });
      found.set(key, {
        account: posting.account,
        amount: plus(amount, known?.amount),
        price,
        totalPrice: cost && !price ? plus(cost, known?.totalPrice) : undefined,
      });
    }
  }
  const order = accountOrder(declaredOrder);
  const rank = ({ price, totalPrice }: Carried): string =>
    price ? `2${price.commodity}` : totalPrice ? `1${totalPrice.commodity}` : '';
  return [...found.values()]
    .filter(({ amount }) => !isZero(amount.quantity))
    .map((part) => ({
      ...part,
      totalPrice: part.totalPrice && { ...part.totalPrice, quantity: absolute(part.totalPrice.quantity) },
    }))
    .sort(
      (a, b) =>
        order(a.account, b.account) ||
        compareText(a.amount.commodity, b.amount.commodity) ||
        compareText(rank(a), rank(b)) ||
        Number(a.price?.quantity ?? 0) - Number(b.price?.quantity ?? 0),
    );
}

/** The last posting of each account and commodity asserts the balance that results. */
export function carryingPostings(
  balances: Carried[],
  {
    closes,
    equity,
    style,
  }: { closes: boolean; equity: string; style: 'inferred' | 'explicit' | 'interleaved' },
): Posting[] {
  const held = new Map<string, Balance>();
  const others: Posting[] = [];
  const postings = balances.flatMap((part, index): Posting[] => {
    const { account, price, totalPrice } = part;
    const { commodity } = part.amount;
    const amount = closes ? negateAmount(part.amount) : part.amount;
    const balance = (held.get(account) ?? new Balance()).add(part.amount);
    held.set(account, balance);
    const next = balances[index + 1];
    const isLast = next?.account !== account || next.amount.commodity !== commodity;
    const priced = (draft: Posting): Posting => ({
      ...draft,
      price,
      totalPrice,
      cost: costOf({ ...draft, price, totalPrice }, balancingRules.hledger),
    });
    const posting = priced({
      account,
      amount,
      assertion: isLast ? { commodity, quantity: closes ? '0' : balance.quantityOf(commodity) } : undefined,
    });
    const other = priced({ account: equity, amount: negateAmount(amount) });
    others.push(other);
    return style === 'interleaved' ? [posting, other] : [posting];
  });
  if (style === 'interleaved') return postings;
  const plain = Balance.of(others.filter(({ cost }) => !cost).map(({ amount }) => amount)).amounts();
  const rest = [
    ...plain.map((amount): Posting => ({ account: equity, amount })),
    ...others.filter(({ cost }) => cost),
  ].sort((a, b) => compareText(a.amount.commodity, b.amount.commodity));
  const nothing: Posting = { account: equity, amount: { quantity: '0', commodity: '' } };
  return [
    ...postings,
    ...(style === 'inferred'
      ? [{ ...nothing, amountInferred: true as const }]
      : rest.length > 0
        ? rest
        : [nothing]),
  ];
}
