import { isPdf, readXml, type XmlElement } from '@counterfoil/files';
import { asText, InputError, quoted } from '@counterfoil/text';
import { readCii } from './cii';
import type { EInvoice } from './einvoice';
import type { StatedInvoice } from './parts';
import { checkTotals } from './totals';
import { readUbl } from './ubl';

const eInvoiceBytesMax = 32 * 2 ** 20;
const taxCategoriesMax = 100;

const ubl = 'urn:oasis:names:specification:ubl:schema:xsd:';
const cefact = 'urn:un:unece:uncefact:data:standard:';
const zugferd1 = 'urn:ferd:CrossIndustryDocument:invoice:1p0';

const syntaxes = new Map<string, (root: XmlElement) => StatedInvoice>([
  [`${ubl}Invoice-2 Invoice`, readUbl],
  [`${ubl}CreditNote-2 CreditNote`, readUbl],
  [`${cefact}CrossIndustryInvoice:100 CrossIndustryInvoice`, readCii],
  [`${zugferd1} CrossIndustryDocument`, readCii],
]);

/** The XML of a file, which may be a PDF that carries it. */
export async function xmlOfEInvoice(input: Uint8Array | string, encoding?: string): Promise<string> {
  checkSize(input);
  if (typeof input === 'string' || !isPdf(input)) return asText(input, encoding);
  return (await import('./pdf')).xmlInPdf(input);
}

function checkSize({ length }: Uint8Array | string): void {
  if (length > eInvoiceBytesMax)
    throw new InputError(`an e-invoice may have at most ${eInvoiceBytesMax} bytes`);
}

/** What tells one e-invoice from another. Stored idempotency keys hold its hash, so it never gains a field. */
export function identityOf(invoice: EInvoice): EInvoice {
  return { ...invoice, terms: undefined };
}

/** Reads the XML of an EN 16931 invoice or credit note, in UBL or CII, and checks that its totals add up. */
export function readEInvoice(input: Uint8Array | string, encoding?: string): EInvoice {
  checkSize(input);
  const isKnown = (namespace: string): boolean =>
    [ubl, cefact, zugferd1].some((uri) => namespace.startsWith(uri));
  const top = readXml(asText(input, encoding), { isKnown });
  // Peppol access points deliver the invoice inside an envelope.
  const root = top.name === 'StandardBusinessDocument' ? (top.children[0] ?? top) : top;
  const read = syntaxes.get(`${root.namespace} ${root.name}`);
  if (read === undefined)
    throw root.problem(
      `in the namespace ${quoted(root.namespace)} is not a UBL Invoice or CreditNote, nor a CII CrossIndustryInvoice`,
    );
  const stated = read(root);
  if (stated.taxes.length > taxCategoriesMax)
    throw root.problem(`may have at most ${taxCategoriesMax} parts in its tax breakdown`);
  return checkTotals(stated);
}
