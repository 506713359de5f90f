import { decimalPlaces, usualStyle, type Amount } from '@counterfoil/money';
import type { Catalog, CatalogChange } from './catalog';
import type { Origin, Posting } from './entry';
import type { RecordedEvent } from './events';

/** What an event changes in the catalog. It never refuses, because history has already happened. */
export function evolve(catalog: Catalog, event: RecordedEvent): CatalogChange[] {
  switch (event.type) {
    case 'BookOpened':
    case 'BookUpdated':
      return [{ kind: 'book', name: '', value: event.data }];
    case 'AccountDeclared':
      return [{ kind: 'account', name: event.data.account, value: event.data.attributes }];
    case 'CommodityDeclared':
      return [{ kind: 'commodity', name: event.data.commodity, value: event.data.attributes }];
    case 'PreambleDeclared':
      return [{ kind: 'preamble', name: '', value: event.data }];
    case 'EntryPosted': {
      const { postings, origin, reverses } = event.data;
      const changes = [...newAccounts(catalog, postings), ...newSource(catalog, origin)];
      // An import declares its styles, and a reversal only repeats amounts.
      return origin === undefined && reverses === undefined
        ? [...changes, ...widenedStyles(catalog, postings)]
        : changes;
    }
    case 'PriceRecorded':
      return newSource(catalog, event.data.origin);
    case 'BudgetSet': {
      const { origin, postings } = event.data;
      const noted = origin === undefined ? widenedStyles(catalog, postings) : newSource(catalog, origin);
      return [{ kind: 'budget', name: event.id, value: event.data }, ...noted];
    }
    case 'BudgetWithdrawn':
      return [{ kind: 'budget', name: event.data.budgetId }];
    case 'ImportCompleted': {
      const { source, dialect, covers } = event.data;
      return [{ kind: 'source', name: source, value: { dialect, covers } }];
    }
    case 'EntryStatusChanged':
    case 'PriceWithdrawn':
      return [];
  }
}

function newAccounts(catalog: Catalog, postings: Posting[]): CatalogChange[] {
  const unknown = postings.filter(({ account }) => catalog.get('account', account) === undefined);
  return unknown.map(({ account }) => ({ kind: 'account', name: account, value: {} }));
}

function newSource(catalog: Catalog, origin: Origin | undefined): CatalogChange[] {
  if (origin === undefined || catalog.get('source', origin.source) !== undefined) return [];
  return [{ kind: 'source', name: origin.source, value: { covers: [] } }];
}

/** A commodity is displayed with as many decimals as anyone has written for it. */
function widenedStyles(catalog: Catalog, postings: Posting[]): CatalogChange[] {
  const written: Amount[] = postings.filter((posting) => !posting.amountInferred).map(({ amount }) => amount);
  const changes = new Map<string, CatalogChange & { kind: 'commodity' }>();
  for (const { commodity, quantity } of written) {
    const known = changes.get(commodity)?.value ?? catalog.get('commodity', commodity);
    const precision = decimalPlaces(quantity);
    const style = known?.assumed ? undefined : known?.style;
    if (known?.fixed || (style !== undefined && style.precision >= precision)) continue;
    const value = {
      ...known,
      style: style === undefined ? usualStyle(commodity, precision) : { ...style, precision },
    };
    delete value.assumed;
    changes.set(commodity, { kind: 'commodity', name: commodity, value });
  }
  return [...changes.values()];
}
