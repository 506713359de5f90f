import type { UnitOfMeasure } from '@counterfoil/stock';

/** ISO 4217. JavaScript's own list will not do, as it keeps withdrawn currencies that validators refuse. */
const currencies = new Set(
  `
  AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BHD BIF BMD BND BOB BOV BRL BSD BTN BWP BYN
  BZD CAD CDF CHE CHF CHW CLF CLP CNY COP COU CRC CUC CUP CVE CZK DJF DKK DOP DZD EGP ERN ETB EUR FJD
  FKP GBP GEL GHS GIP GMD GNF GTQ GYD HKD HNL HTG HUF IDR ILS INR IQD IRR ISK JMD JOD JPY KES KGS KHR
  KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LSL LYD MAD MDL MGA MKD MMK MNT MOP MRO MRU MUR MVR MWK MXN
  MXV MYR MZN NAD NGN NIO NOK NPR NZD OMR PAB PEN PGK PHP PKR PLN PYG QAR RON RSD RUB RWF SAR SBD SCR
  SDG SEK SGD SHP SLE SOS SRD SSP STD STN SVC SYP SZL THB TJS TMT TND TOP TRY TTD TWD TZS UAH UGX USD
  USN UYI UYU UZS VED VES VND VUV WST XAF XAG XAU XBA XBB XBC XBD XCD XCG XDR XOF XPD XPF XPT XSU XUA
  YER ZAR ZMW ZWG ZWL`
    .trim()
    .split(/\s+/),
);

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
