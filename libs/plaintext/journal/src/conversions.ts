/**
 * hledger's conversion postings: a pair in equity that turns one commodity into another, so that each sums to zero.
 * If a posting also has the cost of that exchange, the two say the same thing and must not both count. So the
 * conversion posting in its commodity is given the opposite cost, and the entry balances with or without costs.
 */
import { balancingRules, costOf, type PostingDraft } from '@counterfoil/ledger';
import { absolute, add, decimalPlaces, isZero, negateAmount, round, type Amount } from '@counterfoil/money';

/** Only queries see it, as in hledger. */
export const conversionTag = '_conversion-posting';

export const isMatchedConversion = ({ tags }: PostingDraft): boolean => tags?.[conversionTag] !== undefined;

export const isPriced = ({ price, totalPrice }: PostingDraft): boolean => (price ?? totalPrice) !== undefined;

/** To the decimals of the conversion posting. */
const offsets = (conversion: Amount, other: Amount | undefined): boolean =>
  other?.commodity === conversion.commodity &&
  isZero(add(conversion.quantity, round(other.quantity, decimalPlaces(conversion.quantity))));

/**
 * The postings, with each pair of conversion postings tied to the cost that it repeats. With `infersCosts`, a
 * pair that repeats none gives one to the first of the two postings that it stands between.
 */
export function matchConversions<Item extends PostingDraft>(
  written: Item[],
  isConversion: (account: string) => boolean,
  infersCosts = false,
): Item[] {
  const isFree = (posting: Item | undefined): posting is Item & { amount: Amount } =>
    posting?.amount !== undefined &&
    isConversion(posting.account) &&
    !isPriced(posting) &&
    !isMatchedConversion(posting);
  let postings = written;
  const taken = new Set<number>();
  const findOther = (test: (posting: Item) => boolean): number =>
    postings.findIndex(
      (posting, index) => !taken.has(index) && !isConversion(posting.account) && test(posting),
    );
  for (let at = 0; at < postings.length - 1; at++) {
    const [first, second] = [postings[at], postings[at + 1]];
    if (!isFree(first) || !isFree(second) || first.amount.commodity === second.amount.commodity) continue;
    if (postings.length > postingsMax) break;
    const sides = (posting: Item): [own: typeof first, other: typeof first] =>
      posting.amount?.commodity === first.amount.commodity ? [first, second] : [second, first];
    const repeats = (posting: Item): boolean =>
      offsets(sides(posting)[0].amount, posting.amount) &&
      isPriced(posting) &&
      offsets(negateAmount(sides(posting)[1].amount), costOf(posting, balancingRules.hledger));
    const plain = [first, second].map(({ amount }) =>
      findOther((other) => !isPriced(other) && offsets(amount, other.amount)),
    );
    const priced = findOther(repeats);
    const index = priced >= 0 ? priced : infersCosts ? Math.min(...plain) : -1;
    const posting = postings[index];
    if (posting === undefined) continue;
    for (const used of priced >= 0 ? [priced] : plain) taken.add(used);
    const [own, other] = sides(posting);
    const totalPrice = { ...other.amount, quantity: absolute(other.amount.quantity) };
    const tagged = (conversion: Item): Item => ({
      ...conversion,
      tags: { ...conversion.tags, [conversionTag]: '' },
    });
    postings = postings.map((item, place): Item => {
      if (item === own)
        return { ...tagged(own), totalPrice, cost: negateAmount(other.amount), offMarket: true };
      if (item === other) return tagged(other);
      return place === index && priced < 0 ? { ...item, totalPrice, cost: other.amount } : item;
    });
    at++;
  }
  return postings;
}

/** Each pair is compared with every posting. */
const postingsMax = 1_000;
