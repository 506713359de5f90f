/** Finding documents by the sender's own numbers, and refusing a number that is taken. */
import { refuse } from '@counterfoil/ledger';
import {
  bills,
  payments,
  referenceIndex,
  tradesOn,
  type OpenItem,
  type Trade,
} from '@counterfoil/open-items';
import {
  copy,
  hasEffect,
  isLive,
  nameOf,
  numberIndex,
  titleOf,
  type DocumentKind,
  type Side,
  type UnitOfWork,
} from '@counterfoil/records';

/** By its own number or, for a bill, the vendor's. */
export function tradeNumbered(
  work: UnitOfWork,
  side: Side,
  number: string,
  { party, source }: { party?: string; source: string },
  field: string,
  isOthersRefused = true,
): Trade | undefined {
  const kind = tradesOn(side);
  const numbered = work.listed(kind, numberIndex(kind, number)).filter(hasEffect);
  const own = numbered.filter((trade) => (party ?? trade.party) === trade.party);
  if (own.length === 0 && side === 'purchase' && party !== undefined)
    own.push(...work.listed(bills, referenceIndex(party, number)).filter(hasEffect));
  // Vendors choose their own numbers, so another's bill is no match. Our invoice with that number is a conflict.
  const found = oneOf(
    own.length > 0 || side === 'purchase' || !isOthersRefused ? own : numbered,
    source,
    number,
    field,
  );
  if (found !== undefined && found.party !== (party ?? found.party))
    refuse('wrong_party', `${number} belongs to ${found.partyName}`, field);
  return found && copy(found);
}

export function oneOf<Kept extends OpenItem>(
  found: Kept[],
  source: string,
  number: string,
  field: string,
): Kept | undefined {
  const own = found.filter((openItem) => openItem.source === source);
  const [first, second] = own.length > 0 ? own : found;
  return second === undefined
    ? first
    : refuse('ambiguous_number', `several have the number ${number}; give the party`, field);
}

type Numbered = OpenItem & { isSelfBilled?: true };

/** Our own documents share one series in each system. Vendors, and customers who bill themselves, each have theirs. */
export function checkNumber(
  work: UnitOfWork,
  kind: DocumentKind<OpenItem>,
  { number = '', side, party, source, isSelfBilled }: Numbered,
): void {
  const isOurSeries = (other: Numbered): boolean =>
    (side === 'sale' && !isSelfBilled && !other.isSelfBilled) || kind === payments;
  const isSameSeries = (other: OpenItem): boolean =>
    other.party === party || (other.source === source && isOurSeries(other));
  const other = work
    .listed(kind, numberIndex(kind, number))
    .find((own) => isLive(own) && own.side === side && isSameSeries(own));
  if (other !== undefined)
    refuse(
      'duplicate_document',
      `the book already has the ${titleOf(kind)} ${nameOf(other)} of ${other.partyName}, dated ${other.date}`,
      'number',
    );
}
