import { refuse } from '@counterfoil/ledger';
import { foldedName, foldedTaxId, nameIndex, partiesOn, taxIdIndex, type Party } from '@counterfoil/parties';
import { externalIndex, saveMaster, type Side, type UnitOfWork } from '@counterfoil/records';

export interface StatedParty {
  /** The sender's own id for it, or ours. */
  id?: string;
  name?: string;
  taxId?: string;
  email?: string;
  address?: string;
  postalAddress?: Party['postalAddress'];
}

export function partyIndexes(side: Side, source: string, { id, name, taxId }: StatedParty = {}): string[] {
  const kind = partiesOn(side);
  if (id !== undefined) return [externalIndex(kind, source, id)];
  return [...(taxId ? [taxIdIndex(kind, taxId)] : []), ...(name ? [nameIndex(kind, name)] : [])];
}

/** Finds the party by its id, then its tax id, then its name, or else creates it. */
export function partyOf(work: UnitOfWork, side: Side, source: string, stated: StatedParty): Party {
  const kind = partiesOn(side);
  const { id, name = id ?? stated.taxId, taxId, email, address, postalAddress } = stated;
  if (name === undefined) refuse('invalid_request', 'give an id, a name or a tax id', 'party');
  const known =
    id === undefined
      ? undefined
      : (work.withExternalId(kind, source, id) ?? ownParty(work, side, source, id, stated));
  if (known !== undefined) return known;
  // A party that this sender already knows under another id is a different party, whatever its name.
  const isCandidate = (party: Party): boolean =>
    id === undefined || party.source !== source || party.externalId === undefined;
  const hasTaxId = (party: Party): boolean => foldedTaxId(party.taxId ?? '') === foldedTaxId(taxId ?? '');
  const byTaxId = taxId
    ? work.listed(kind, taxIdIndex(kind, taxId)).filter((party) => isCandidate(party) && hasTaxId(party))
    : [];
  const isNamed = (party: Party): boolean => foldedName(party.name) === foldedName(name);
  const byName = (): Party[] =>
    work
      .listed(kind, nameIndex(kind, name))
      .filter((party) => isCandidate(party) && isNamed(party) && !(taxId && party.taxId));
  const matches = byTaxId.length > 1 ? byTaxId.filter(isNamed) : byTaxId.length === 1 ? byTaxId : byName();
  const [match, other] = matches;
  if (other !== undefined)
    refuse(
      'ambiguous_party',
      `several are called ${name}; give one of the ids ${matches.map((party) => party.id).join(', ')}`,
      'party',
    );
  const link = id === undefined ? {} : { source, externalId: id };
  if (match === undefined)
    return saveMaster(work, kind, undefined, { name, taxId, email, address, postalAddress, ...link });
  return id === undefined || match.externalId !== undefined ? match : saveMaster(work, kind, match.id, link);
}

/** The party whose own id the sender used, unless it has another name and came from another source. */
function ownParty(
  work: UnitOfWork,
  side: Side,
  source: string,
  id: string,
  { name }: StatedParty,
): Party | undefined {
  const party = work.get(partiesOn(side), id);
  const isOther =
    name !== undefined && party?.source !== source && foldedName(party?.name ?? '') !== foldedName(name);
  return isOther ? undefined : party;
}
