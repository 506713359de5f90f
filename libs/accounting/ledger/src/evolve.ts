import { decimalPlaces, usualStyle, type Amount } from '@counterfoil/money';
import type { Catalog, CatalogChange } from './catalog';
import type { Entry, Origin, Posting } from './entry';
import type { RecordedEvent } from './events';
import type { RecordChange } from './record-change';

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
      const changes = [
        ...newAccounts(catalog, postings),
        ...newSource(catalog, origin),
        ...counted(event.data),
        ...closed(event.id, event.data),
      ];
      // An import declares its styles, and a reversal or close only repeats amounts.
      return origin === undefined && reverses === undefined && event.data.kind !== 'closing'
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
    case 'ChartDeclared':
      return [{ kind: 'chart', name: event.data.id, value: event.data.chart }];
    case 'UnitDeclared':
      return [{ kind: 'unit', name: event.data.prefix, value: event.data.unit }];
    case 'SubLedgerDeclared':
      return [{ kind: 'subLedger', name: event.data.id, value: event.data.subLedger }];
    case 'DraftSaved': {
      const { draftId = event.id, state, entry } = event.data;
      return [{ kind: 'draft', name: draftId, value: { state, entry } }];
    }
    case 'DraftRemoved':
      return [{ kind: 'draft', name: event.data.draftId }];
    case 'PeriodLocked':
      return [{ kind: 'locks', name: '', value: [...catalog.locks, event.data] }];
    case 'PeriodReopened':
      return [{ kind: 'locks', name: '', value: catalog.locks.slice(0, -1) }];
    case 'BlueprintSet':
      return [{ kind: 'blueprint', name: event.data.name, value: event.data.blueprint }];
    case 'RecordChanged': {
      const { series, last } = event.data.counted ?? {};
      const changes = documentBasis(catalog, event.data);
      return series === undefined ? changes : [{ kind: 'counter', name: series, value: last }, ...changes];
    }
    case 'EntryStatusChanged':
    case 'PriceWithdrawn':
      return [];
  }
}

function counted({ number }: Entry): CatalogChange[] {
  const dash = number?.lastIndexOf('-');
  return number === undefined || dash === undefined
    ? []
    : [{ kind: 'counter', name: number.slice(0, dash), value: Number(number.slice(dash + 1)) }];
}

/** The currency and method that a document was posted by, where they are new to the book. */
function documentBasis(catalog: Catalog, { record }: RecordChange): CatalogChange[] {
  const { bookCurrency, method, dates, isOpening } = record as {
    bookCurrency?: string;
    method?: string;
    dates?: { approved?: string; posted?: string };
    isOpening?: true;
  };
  if ((dates?.approved ?? dates?.posted) === undefined) return [];
  const used = [
    ['documentCurrency', bookCurrency],
    ['documentMethod', isOpening ? undefined : method],
  ] as const;
  return used.flatMap(([kind, name]) =>
    name === undefined || catalog.get(kind, name) ? [] : [{ kind, name, value: true }],
  );
}

/** A close remembers its entries, so that reopening can reverse them. */
function closed(id: string, { kind, date, reverses }: Entry): CatalogChange[] {
  if (kind !== 'closing' && kind !== 'post-close') return [];
  return [
    reverses === undefined
      ? { kind: 'closingEntry', name: id, value: date }
      : { kind: 'closingEntry', name: reverses },
  ];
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
