/** Who a business is on its documents. A book and its parties have these details in common. */

export interface PostalAddress {
  /** It may have several lines. */
  street?: string;
  city?: string;
  postalCode?: string;
  /** A state, province or county. */
  region?: string;
  /** A code of ISO 3166-1, such as `DE`. */
  country?: string;
}

export interface ContactDetails {
  /** As free text. Documents show it unless `postalAddress` has a street or a city. */
  address?: string;
  postalAddress?: PostalAddress;
  email?: string;
  phone?: string;
  website?: string;
  /** A VAT number starts with its country's code. */
  taxId?: string;
  /** In a register of companies. */
  registrationNumber?: string;
  bankDetails?: string;
}

/** What a book's own invoices say of it. */
export interface SellerDetails extends ContactDetails {
  iban?: string;
  bic?: string;
  /** A PNG or JPEG picture, as a `data:` URL. */
  logo?: string;
  /** For new invoices that give neither terms nor a due date. */
  defaultTerms?: string;
  /** For new invoices that give no notes. */
  defaultNote?: string;
}

/** The codes of ISO 3166-1, and Kosovo's customary one. */
export const countryCodes = `
  AD AE AF AG AI AL AM AO AQ AR AS AT AU AW AX AZ BA BB BD BE BF BG BH BI BJ BL BM BN BO BQ BR BS BT BV
  BW BY BZ CA CC CD CF CG CH CI CK CL CM CN CO CR CU CV CW CX CY CZ DE DJ DK DM DO DZ EC EE EG EH ER ES
  ET FI FJ FK FM FO FR GA GB GD GE GF GG GH GI GL GM GN GP GQ GR GS GT GU GW GY HK HM HN HR HT HU ID IE
  IL IM IN IO IQ IR IS IT JE JM JO JP KE KG KH KI KM KN KP KR KW KY KZ LA LB LC LI LK LR LS LT LU LV LY
  MA MC MD ME MF MG MH MK ML MM MN MO MP MQ MR MS MT MU MV MW MX MY MZ NA NC NE NF NG NI NL NO NP NR NU
  NZ OM PA PE PF PG PH PK PL PM PN PR PS PT PW PY QA RE RO RS RU RW SA SB SC SD SE SG SH SI SJ SK SL SM
  SN SO SR SS ST SV SX SY SZ TC TD TF TG TH TJ TK TL TM TN TO TR TT TV TW TZ UA UG UM US UY UZ VA VC VE
  VG VI VN VU WF WS XK YE YT ZA ZM ZW`
  .trim()
  .split(/\s+/);

export const countryName = (code: string): string =>
  new Intl.DisplayNames('en', { type: 'region' }).of(code) ?? code;

export const linesOf = (text = ''): string[] =>
  text
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter(Boolean);

/** The address that documents show. One that is only text stands in for the street. */
export function postalAddressOf({ address, postalAddress = {} }: ContactDetails): PostalAddress {
  return postalAddress.street || postalAddress.city ? postalAddress : { ...postalAddress, street: address };
}

/** Countries that write the postal code after the city and region. Most write it before the city. */
const codeComesLast = new Set('AU CA GB IE IN JP KR NZ SG TH US ZA'.split(' '));

/** As on an envelope. */
export function addressLines(details: ContactDetails): string[] {
  const { street, city, postalCode, region, country } = postalAddressOf(details);
  const place = codeComesLast.has(country ?? '') ? [city, region, postalCode] : [postalCode, city, region];
  return linesOf([street, place.filter(Boolean).join(' '), country && countryName(country)].join('\n'));
}
