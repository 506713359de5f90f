import type { IsoDate } from '@counterfoil/calendar';
import {
  Display,
  parseExpression,
  periodContext,
  withDefinitions,
  type DisplayOptions,
  type Environment,
} from '@counterfoil/expressions';
import { Commodities, type ReadSettings } from '@counterfoil/journal';
import type { Catalog, CommodityAttributes } from '@counterfoil/ledger';
import { usualStyle } from '@counterfoil/money';

/** What expressions about a book are evaluated in: its commodities' styles, and its journal's definitions. */
export function bookEnvironment(
  catalog: Catalog,
  today: IsoDate,
  options: DisplayOptions & ReadSettings = {},
): Environment {
  const commodities = Commodities.resuming(catalog.all('commodity'), 'ledger', options);
  const known = new Map<string, CommodityAttributes>();
  // A book that no journal made has commodities that were never written, and they are not shown as Ledger would guess.
  const isFromJournal = catalog.settings?.valuation !== undefined;
  const attributesOf = (name: string): CommodityAttributes => {
    let attributes = known.get(name);
    if (attributes === undefined) {
      attributes = commodities.attributesOf(name);
      const recorded = catalog.get('commodity', name);
      if (attributes.assumed && name !== '%')
        attributes.style = recorded?.style ?? (isFromJournal ? attributes.style : usualStyle(name, 2));
      known.set(name, attributes);
    }
    return attributes;
  };
  const environment: Environment = {
    display: new Display(attributesOf, options),
    syntax: {
      ...periodContext(today, 'ledger'),
      readDate: (text) => options.readDate?.(text, Number(today.slice(0, 4)))?.date,
      scanAmount(text, offset) {
        // A commodity that the book has written keeps its style.
        const isNew = attributesOf(commodities.scan(text, offset, 'price')?.amount.commodity ?? '').assumed;
        const written = commodities.scan(text, offset, isNew ? 'posting' : 'price');
        if (isNew) known.clear();
        return written;
      },
    },
  };
  for (const text of catalog.preamble.definitions ?? []) {
    environment.definitions = withDefinitions(
      parseExpression(text, environment.syntax),
      environment.definitions,
    );
  }
  return environment;
}
