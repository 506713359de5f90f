import { looksLikeTable } from '@counterfoil/journal';
import { decodeText, InputError } from '@counterfoil/text';
import { isZip } from './archive';

type TextKind = 'ofx' | 'camt' | 'einvoice' | 'xml' | 'table' | 'journal' | 'other';

export const ofxRoot = /<(?:\w+:)?(OFX)(?:\s[^<>]*)?>/i;

const sniffedCharacters = 20_000;
const journalSigns = [
  /^\d[-/.\d=]+(?:[ \t](?![\d:]+[,;]).*)?[\r\n]+[ \t]+[^\s\d,|"]/m,
  /^(P\s+\d|[!@]?include\s|[io] \d{4}|(account|commodity) [^,;\t]*$)/m,
];

const startsWith = (bytes: Uint8Array, text: string): boolean =>
  [...text].every((character, at) => bytes[at] === character.charCodeAt(0));

export const isPdf = (bytes: Uint8Array): boolean => startsWith(bytes, '%PDF-');

export function refuseUnreadable(bytes: Uint8Array): void {
  if (startsWith(bytes, '\xd0\xcf\x11\xe0'))
    throw new InputError('this is an old .xls workbook, or one with a password; save it as xlsx or CSV');
  if (isPdf(bytes))
    throw new InputError('a statement in a PDF cannot be read; ask the bank for OFX, camt or CSV');
}

/** `other` is text that shows no sign of any format. */
export function kindOfText(text: string): TextKind {
  const head = text.slice(0, sniffedCharacters).trimStart();
  if (/^(```\w*\s+)?(<|OFXHEADER)|^HTTP\/|^Content-/i.test(head)) {
    if (/^OFXHEADER|<\?OFX/i.test(head) || ofxRoot.test(head)) return 'ofx';
    if (/<(\w+:)?BkToCstmr/.test(head)) return 'camt';
    const isInvoice = /<([\w.-]+:)?(Invoice|CreditNote|CrossIndustry(Invoice|Document))[\s>]/.test(text);
    if (isInvoice || (/^<[?!\w]/.test(head) && /<\//.test(head))) return isInvoice ? 'einvoice' : 'xml';
  }
  if (/^!Type:|^:20:.*\s+^:2[15]:/im.test(head))
    throw new InputError('QIF and MT940 files are not read; ask the bank for OFX, camt or CSV');
  if (journalSigns.some((sign) => sign.test(head))) return 'journal';
  return looksLikeTable(head.replace(/^[;#].*/gm, '')) ? 'table' : 'other';
}

/** Tells files apart by their content. Only where that says nothing does a table's extension count. */
export function kindOfFile(
  bytes: Uint8Array,
  name: string,
  encoding?: string,
): 'einvoice' | 'statement' | 'table' | 'journal' {
  if (isPdf(bytes)) return 'einvoice';
  refuseUnreadable(bytes);
  if (isZip(bytes)) return 'statement';
  const kind = kindOfText(decodeText(bytes, encoding));
  if (kind === 'xml')
    throw new InputError('this XML or HTML file is not OFX, camt, or a UBL or CII e-invoice');
  if (kind === 'ofx' || kind === 'camt') return 'statement';
  if (kind !== 'other') return kind;
  return /\.([cst]sv|ofx|qfx|xlsx|xml)$/i.test(name) ? 'table' : 'journal';
}
