import { issuedDetails, type IssuedDetails, type OpenItem } from '@counterfoil/open-items';
import { partiesOn } from '@counterfoil/parties';
import type { BookSource } from '@counterfoil/read-models';
import type { RecordKind } from '@counterfoil/records';
import { recordNamed } from '../records/record-reads';

/**
 * The parties' details to show on a document. A draft shows those of today. One that was approved without them
 * gets them from the book as it stood then.
 */
export async function detailsAsIssued(
  source: BookSource,
  sourceAt: (position: number) => Promise<BookSource>,
  kind: RecordKind<OpenItem>,
  document: OpenItem,
): Promise<IssuedDetails> {
  if (document.issued !== undefined) return document.issued;
  const versions = document.history.length === 0 ? [] : await source.records.history(kind, document.id);
  const approval = versions.find(({ record }) => record.history.length > 0);
  const then = approval === undefined ? source : await sourceAt(approval.position);
  const party = await recordNamed(then, partiesOn(document.side), document.party);
  return issuedDetails(party, then.catalog.settings);
}
