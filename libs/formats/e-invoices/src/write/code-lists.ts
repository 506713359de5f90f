import type { UnitOfMeasure } from '@counterfoil/stock';

const currencies = new Set(Intl.supportedValuesOf('currency'));

export const isCurrencyCode = (commodity: string): boolean => currencies.has(commodity);

/** Codes of UN/ECE Recommendation 20, each with the names that people give its unit. */
const unitNames = {
  C62: ['each', 'ea', 'unit'],
  H87: ['piece', 'pc', 'pcs'],
  PR: ['pair'],
  SET: ['set'],
  MIN: ['minute', 'min'],
  HUR: ['hour', 'h', 'hr'],
  DAY: ['day', 'd'],
  WEE: ['week', 'wk'],
  MON: ['month', 'mo'],
  ANN: ['year', 'yr'],
  GRM: ['gram', 'g'],
  KGM: ['kilogram', 'kg'],
  TNE: ['tonne', 't'],
  LBR: ['pound', 'lb'],
  MLT: ['millilitre', 'milliliter', 'ml'],
  LTR: ['litre', 'liter', 'l'],
  CMT: ['centimetre', 'centimeter', 'cm'],
  MTR: ['metre', 'meter', 'm'],
  KMT: ['kilometre', 'kilometer', 'km'],
  MTK: ['square metre', 'square meter', 'm2', 'm²'],
  MTQ: ['cubic metre', 'cubic meter', 'm3', 'm³'],
  KWH: ['kilowatt hour', 'kwh'],
};
const unitCodes = new Map(
  Object.entries(unitNames).flatMap(([code, names]) =>
    [code.toLowerCase(), ...names].map((name) => [name, code] as const),
  ),
);

/** Any other unit is counted in ones. */
export function unitCodeOf(unit: UnitOfMeasure | undefined): string {
  const names = unit === undefined ? [] : [unit.name.replace(/s$/, ''), unit.abbreviation];
  return names.map((name) => unitCodes.get(name.toLowerCase())).find(Boolean) ?? 'C62';
}
