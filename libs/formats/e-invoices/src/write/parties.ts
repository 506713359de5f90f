/** What the standard needs to know of the seller and the buyer, which depends on the categories of VAT. */
import { countryCodes, linesOf, postalAddressOf, type ContactDetails } from '@counterfoil/ledger';
import { foldedTaxId } from '@counterfoil/parties';
import type { TaxCategory } from '@counterfoil/tax';
import type { Fault, OutgoingParty } from './outgoing';

type Named = ContactDetails & { name?: string };

/** Greece and Northern Ireland have prefixes of their own. */
const vatPrefixes = new Set([...countryCodes.filter((code) => code !== 'XK'), 'EL', 'XI']);
const given = (text: string | undefined): string | undefined => text?.trim() || undefined;

function vatIdOf({ taxId = '' }: Named): string | undefined {
  const folded = foldedTaxId(taxId);
  // A Swiss number starts with CHE, and others go on with a letter too, so only the prefix is tested.
  return vatPrefixes.has(folded.slice(0, 2)) && /\d/.test(folded) ? folded : undefined;
}

function partyOf(details: Named, isOutsideVat: boolean): OutgoingParty {
  const { street, city, postalCode, region, country } = postalAddressOf(details);
  const [first, second, ...rest] = linesOf(street);
  // An invoice outside the scope of VAT must not give VAT numbers as such.
  const vatId = isOutsideVat ? undefined : vatIdOf(details);
  return {
    name: given(details.name) ?? '',
    streetLines: [first, second, rest.join(', ')].flatMap((line) => line || []),
    address: {
      city: given(city),
      postalCode: given(postalCode),
      region: given(region),
      // The standard has a code of its own for Kosovo.
      country: country === 'XK' ? '1A' : country,
    },
    identifier: vatId === undefined ? given(details.taxId) : undefined,
    registrationNumber: given(details.registrationNumber),
    vatId,
    email: given(details.email),
    phone: given(details.phone),
  };
}

export function partiesOf(
  book: Named,
  customer: Named,
  categories: Set<TaxCategory>,
  faults: Fault[],
): { seller: OutgoingParty; buyer: OutgoingParty } {
  const isOutsideVat = categories.has('O');
  const [seller, buyer] = [partyOf(book, isOutsideVat), partyOf(customer, isOutsideVat)];
  if (vatIdOf(book) === undefined) seller.localTaxId = given(book.taxId);
  const need = (value: string | undefined, owner: string, name: string, term: string): void => {
    const cause = `EN 16931 needs ${term}; set ${name} on the ${owner}`;
    if (!value) faults.push({ kind: 'missing', field: `${owner}.${name}`, cause });
  };
  const vatNumber = "VAT number, with its country's code in front";
  need(seller.name, 'book', 'name', "the seller's name (BT-27)");
  need(seller.address.country, 'book', 'postalAddress.country', "the seller's country (BT-40)");
  if (isOutsideVat)
    need(
      seller.identifier ?? seller.registrationNumber,
      'book',
      'taxId',
      "the seller's tax id or registration number (BT-29, BT-30)",
    );
  else if (categories.has('K') || categories.has('G'))
    need(seller.vatId, 'book', 'taxId', `the seller's ${vatNumber} (BT-31)`);
  else need(seller.vatId ?? seller.localTaxId, 'book', 'taxId', "the seller's tax id (BT-31, BT-32)");
  need(buyer.name, 'customer', 'name', "the buyer's name (BT-44)");
  need(buyer.address.country, 'customer', 'postalAddress.country', "the buyer's country (BT-55)");
  if (categories.has('K') || (categories.has('AE') && buyer.registrationNumber === undefined))
    need(buyer.vatId, 'customer', 'taxId', `the buyer's ${vatNumber} (BT-48)`);
  return { seller, buyer };
}
