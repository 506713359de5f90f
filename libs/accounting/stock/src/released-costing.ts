/** Release 0.1.0 did not record how a movement was valued. Its document says so. */
import { isZero } from '@counterfoil/money';
import { bills, creditNotes, invoices } from '@counterfoil/open-items';
import { isPositive, kindNameOf, type Identified, type RecordKind } from '@counterfoil/records';
import type { CostedMovement, Costing, ItemMovement } from './costing';
import { stockDocuments } from './stock-document';

export type RecordLookup = <Kept extends Identified>(kind: RecordKind<Kept>, id: string) => Kept | undefined;

/** `movements` are all those of one item, in order. `adjustments` is the usual account for stock adjustments. */
export function withCosting(
  movements: ItemMovement[],
  find: RecordLookup,
  adjustments: string,
): CostedMovement[] {
  const byDocument = new Map<string, ItemMovement[]>();
  for (const movement of movements) {
    const own = byDocument.get(movement.document) ?? [];
    if (!isZero(movement.quantity)) own.push(movement);
    byDocument.set(movement.document, own);
  }
  const firstOf = (document: string | undefined, line: number | undefined): ItemMovement | undefined =>
    byDocument.get(document ?? '')?.find((own) => own.line === line);

  /** A change of value alone belongs to the goods of a bill's line, or to the last that came on its order by then. */
  function addedTo(id: string | undefined, line: number | undefined, date: string): Costing {
    const bill = find(bills, id ?? '');
    const { orderLine, unit } = bill?.lines[line ?? -1] ?? {};
    const receipts = (byDocument.get((orderLine === undefined ? id : bill?.order) ?? '') ?? []).filter(
      (own) => own.line === (orderLine ?? line) && isPositive(own.quantity),
    );
    return { rule: 'added', of: (receipts.findLast((own) => own.date <= date) ?? receipts[0])?.ref, unit };
  }

  function costingOf(movement: ItemMovement): Costing {
    const { document, line, quantity, date } = movement;
    const kind = kindNameOf(document);
    const own = kind === 'stock-document' ? find(stockDocuments, document) : undefined;
    if (own?.type === 'transfer') return { rule: 'transfer' };
    if (own?.type === 'revaluation') return { rule: 'write-off', unit: own.unit };
    const first = firstOf(document, line);
    if (kind !== 'order' && first !== undefined && first !== movement) return { rule: 'undo', of: first.ref };
    if (own !== undefined) {
      const { type, unit, account, lines } = own;
      const unitCost = lines[line]?.unitCost;
      if (type === 'receipt' && unitCost !== undefined) return { rule: 'stated', unit };
      return {
        rule: 'average',
        unit,
        unitCost,
        account: account ?? (type === 'issue' ? undefined : adjustments),
      };
    }
    if (kind === 'invoice') return { rule: 'average' };
    if (kind === 'bill' && isZero(quantity)) return addedTo(document, line, date);
    if (kind !== 'credit-note') return { rule: 'stated' };
    const note = find(creditNotes, document);
    const trade = find(note?.side === 'sale' ? invoices : bills, note?.document ?? '');
    const credits = trade?.settlements.find(({ by, credit }) => by === document && credit)?.credit?.lines;
    const credited = (credits ?? note?.credits)?.[line]?.line;
    if (isZero(quantity)) return addedTo(trade?.id, credited, date);
    const of = firstOf(trade?.id, credited)?.ref;
    return { rule: of === undefined ? 'stated' : 'undo', of };
  }

  return movements.map((movement) => ({ ...movement, costing: movement.costing ?? costingOf(movement) }));
}
