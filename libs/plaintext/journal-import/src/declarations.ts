import type { Journal } from '@counterfoil/journal';
import {
  isSame,
  type BookEvent,
  type Catalog,
  type CommodityAttributes,
  type Preamble,
} from '@counterfoil/ledger';

/** Opens the book if need be, and declares what the journal says that the book does not know yet. */
export function declarationsFor(journal: Journal, catalog: Catalog): BookEvent[] {
  const events: BookEvent[] = [];
  if (catalog.settings === undefined)
    events.push({ type: 'BookOpened', data: { valuation: journal.dialect } });
  for (const [commodity, written] of journal.commodities) {
    const known = catalog.get('commodity', commodity);
    const attributes = merged(known, written);
    if (!isSame(known, attributes))
      events.push({ type: 'CommodityDeclared', data: { commodity, attributes } });
  }
  for (const [account, written] of journal.accounts) {
    const known = catalog.get('account', account);
    // A role has settled the type.
    const attributes = { ...known, ...written, ...(known?.role && { type: known.type }) };
    if (!isSame(known, attributes)) events.push({ type: 'AccountDeclared', data: { account, attributes } });
  }
  const preamble = mergedPreamble(catalog.preamble, journal.preamble);
  if (!isSame(catalog.preamble, preamble)) events.push({ type: 'PreambleDeclared', data: preamble });
  return events;
}

/** Each list gains what it lacks. Of two definitions of one name, the later holds. */
function mergedPreamble(known: Preamble, written: Preamble): Preamble {
  const union = <Item>(old: Item[] = [], added: Item[] = []): Item[] | undefined => {
    const seen = new Set(old.map((item) => JSON.stringify(item)));
    const all = [...old, ...added.filter((item) => !seen.has(JSON.stringify(item)))];
    return all.length > 0 ? all : undefined;
  };
  return {
    definitions: union(known.definitions, written.definitions),
    options: union(known.options, written.options),
    accounts: union(known.accounts, written.accounts),
    payees: union(known.payees, written.payees),
    commodities: union(known.commodities, written.commodities),
    tags: union(known.tags, written.tags),
    // A rule that was edited must not apply twice.
    rules: written.rules?.length ? written.rules : known.rules,
  };
}

/** A style only gains detail, unless a directive sets it, so two files do not undo each other. */
function merged(known: CommodityAttributes | undefined, written: CommodityAttributes): CommodityAttributes {
  if (known === undefined) return written;
  const attributes = { ...known, ...written };
  if (!known.assumed || !written.assumed) delete attributes.assumed;
  if (written.fixed || (known.assumed && !written.assumed)) return attributes;
  if (known.fixed || written.assumed) return { ...attributes, style: known.style };
  const richer = written.style.precision > known.style.precision ? written.style : known.style;
  const other = richer === known.style ? written.style : known.style;
  const groupMark =
    richer.groupMark ?? (other.decimalMark === richer.decimalMark ? other.groupMark : undefined);
  return { ...attributes, style: { ...richer, groupMark } };
}
