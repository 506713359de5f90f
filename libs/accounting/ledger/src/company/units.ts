import type { Catalog } from '../catalog';

/** The unit and all those under it. */
export function unitsUnder(unit: string, catalog: Catalog): Set<string> {
  const units = new Set([unit]);
  for (const known of units)
    for (const [prefix, { parent }] of catalog.all('unit')) if (parent === known) units.add(prefix);
  return units;
}
