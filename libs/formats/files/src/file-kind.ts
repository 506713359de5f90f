import { looksLikeTable } from '@counterfoil/journal';
import { decodeText, InputError } from '@counterfoil/text';
import { isZip } from './archive';

type StatementKind = 'ofx' | 'camt' | 'mt940' | 'bai2' | 'qif' | 'html-table' | 'xml-spreadsheet';
type TextKind = StatementKind | 'einvoice' | 'xml' | 'table' | 'journal' | 'other';

export const ofxRoot = /<(?:\w+:)?(OFX)(?:\s[^<>]*)?>/i;

const sniffedCharacters = 20_000;
const journalSigns = [
  /^\d[-/.\d=]+(?:[ \t](?![\d:]+[,;]).*)?[\r\n]+[ \t]+[^\s\d,|"]/m,
  /^(P\s+\d|[!@]?include\s|[io] \d{4}|(account|commodity) [^,;\t]*$)/m,
];

const startsWith = (bytes: Uint8Array, text: string): boolean =>
  [...text].every((character, at) => bytes[at] === character.charCodeAt(0));

export const isPdf = (bytes: Uint8Array): boolean => startsWith(bytes, '%PDF-');

/** A compound file, as from Excel 5 on, or the bare records that Excel 2 to 4 wrote. */
export const isXls = (bytes: Uint8Array): boolean =>
  [
    '\xd0\xcf\x11\xe0',
    '\x09\x00\x04\x00',
    '\x09\x02\x06\x00',
    '\x09\x04\x06\x00',
    '\x09\x08\x08\x00',
    '\x09\x08\x10\x00',
  ].some((start) => startsWith(bytes, start));

export function refuseUnreadable(bytes: Uint8Array): void {
  if (isPdf(bytes))
    throw new InputError('a statement in a PDF cannot be read; ask the bank for OFX, camt or CSV');
}

/** `other` is text that shows no sign of any format. */
export function kindOfText(text: string): TextKind {
  const head = text.slice(0, sniffedCharacters).trimStart();
  if (/^(```\w*\s+)?(<|OFXHEADER)|^HTTP\/|^Content-/i.test(head)) {
    if (/^OFXHEADER|<\?OFX/i.test(head) || ofxRoot.test(head)) return 'ofx';
    if (/<(\w+:)?BkToCstmr/.test(head)) return 'camt';
    if (/<(\w+:)?Workbook\s[^<>]*urn:schemas-microsoft-com:office:spreadsheet/.test(head))
      return 'xml-spreadsheet';
    const isInvoice = /<([\w.-]+:)?(Invoice|CreditNote|CrossIndustry(Invoice|Document))[\s>]/.test(text);
    if (!isInvoice && /<table[\s>]/i.test(text) && /<t[dh][\s>]/i.test(text)) return 'html-table';
    const [, message] = /iso:20022:tech:xsd:([a-z]{4}\.\d{3})/.exec(head) ?? [];
    if (!isInvoice && message !== undefined)
      throw new InputError(
        `this is an ISO 20022 ${message} message, which is not read; statements are camt.052, 053 and 054`,
      );
    if (isInvoice || (/^<[?!\w]/.test(head) && /<\//.test(head))) return isInvoice ? 'einvoice' : 'xml';
  }
  if (/^ *!(Type:|Account\s+^[NTD])|^D *\d.*\s+^[TU][-+\d][^]*^\^/im.test(head)) return 'qif';
  if (/(^|\{4:|@@):(20|25):/m.test(head) && /(^|@@):(6[02][FM]?|61|34F|32A):/m.test(head)) return 'mt940';
  if (
    /^01,.*,\d{6},.*\s*^02,|^01,[^/]*\/ *02,/m.test(head.slice(0, 1_000)) &&
    /(^|\/ *)(03|9[89]),/m.test(head)
  )
    return 'bai2';
  if (journalSigns.some((sign) => sign.test(head))) return 'journal';
  return looksLikeTable(head.replace(/^[;#].*/gm, '')) ? 'table' : 'other';
}

/** The reader of tables can tell further code pages, by the words in a header. */
function kindOfBytes(bytes: Uint8Array, encoding: string | undefined): TextKind {
  let text;
  try {
    text = decodeText(bytes, encoding);
  } catch (error) {
    const head = String.fromCharCode(...bytes.subarray(0, sniffedCharacters));
    if (error instanceof InputError && kindOfText(head) === 'table') return 'table';
    throw error;
  }
  return kindOfText(text);
}

/** Tells files apart by their content. Only where that says nothing does a table's extension count. */
export function kindOfFile(
  bytes: Uint8Array,
  name: string,
  encoding?: string,
): 'einvoice' | 'statement' | 'table' | 'journal' {
  if (isPdf(bytes)) return 'einvoice';
  refuseUnreadable(bytes);
  if (isZip(bytes) || isXls(bytes)) return 'statement';
  const kind = kindOfBytes(bytes, encoding);
  if (kind === 'xml')
    throw new InputError('this XML or HTML file is not OFX, camt, or a UBL or CII e-invoice');
  if (kind === 'einvoice' || kind === 'table' || kind === 'journal') return kind;
  if (kind !== 'other') return 'statement';
  return /\.([cst]sv|ofx|qfx|xlsx?|xml)$/i.test(name) ? 'table' : 'journal';
}
