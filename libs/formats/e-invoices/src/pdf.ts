import { decodeText, InputError } from '@counterfoil/text';
import {
  decodePDFRawStream,
  PDFArray,
  PDFDict,
  PDFHexString,
  PDFName,
  PDFParser,
  PDFRawStream,
  PDFString,
  type PDFContext,
  type PDFObject,
  type PDFRef,
} from '@cantoo/pdf-lib';

/** Of all that is unpacked from one PDF. */
const unpackedBytesMax = 64 * 2 ** 20;
const bytesPerStep = 2 ** 16;
const attachmentsMax = 100;
const standardNames = /^(factur-x|zugferd-invoice|xrechnung)\.xml$/i;

const key = (name: string): PDFName => PDFName.of(name);

/** The library unpacks a stream of objects whole, so each is first measured against a limit. */
class BoundedParser extends PDFParser {
  bytesLeft = unpackedBytesMax;

  override parseObject(ref?: PDFRef): PDFObject {
    const object = super.parseObject(ref);
    if (object instanceof PDFRawStream) {
      const type = object.dict.lookup(key('Type'));
      if (type === key('ObjStm') || type === key('XRef')) this.unpacked(object);
    }
    return object;
  }

  unpacked(stream: PDFRawStream): Buffer {
    const decoder = decodePDFRawStream(stream);
    const pieces: Buffer[] = [];
    for (let piece; (piece = decoder.getBytes(bytesPerStep)).length > 0; pieces.push(Buffer.from(piece)))
      if ((this.bytesLeft -= piece.length) < 0) throw new InputError('too large');
    return Buffer.concat(pieces);
  }
}

/** The XML that a Factur-X or ZUGFeRD PDF carries. */
export async function xmlInPdf(bytes: Uint8Array): Promise<string> {
  const parser = new BoundedParser(bytes);
  const context = await parser.parseDocument().catch(() => undefined);
  if (context?.trailerInfo.Encrypt !== undefined)
    throw new InputError('this PDF is encrypted, which Factur-X does not allow');
  let isDamaged = context === undefined;
  const invoices: { name: string; xml: string }[] = [];
  for (const { name, stream } of context ? attachmentsIn(context).slice(0, attachmentsMax) : []) {
    // A scan or a drawing beside the invoice is not unpacked.
    if (/\.(pdf|png|jpe?g|tiff?|zip|xlsx|ods)$/i.test(name)) continue;
    try {
      const xml = decodeText(parser.unpacked(stream));
      if (/<[\w:.-]*(CrossIndustry(Invoice|Document)|Invoice|CreditNote)\s/.test(xml))
        invoices.push({ name, xml });
    } catch {
      isDamaged ||= /\.xml$/i.test(name);
    }
  }
  if (parser.bytesLeft < 0) throw new InputError(`a PDF may unpack to at most ${unpackedBytesMax} bytes`);
  const named = invoices.filter(({ name }) => standardNames.test(name));
  const [first, ...others] = named.length > 0 ? named : invoices;
  if (first === undefined)
    throw new InputError(
      isDamaged
        ? 'this PDF or its attachment is damaged'
        : 'this PDF has no e-invoice attached; other invoices and statements in a PDF cannot be read',
    );
  const other = others.find(({ xml }) => xml !== first.xml);
  if (other !== undefined)
    throw new InputError(
      `this PDF has two e-invoices attached, ${first.name} and ${other.name}; import the one that counts`,
    );
  return first.xml;
}

/** Those that the document leads to. An edited PDF still holds the attachments that it had before. */
function attachmentsIn(context: PDFContext): { name: string; stream: PDFRawStream }[] {
  const attachments: { name: string; stream: PDFRawStream }[] = [];
  // Objects that are added to a set while it is walked are visited too.
  const reached = new Set([context.lookup(context.trailerInfo.Root)]);
  for (const object of reached) {
    const inner =
      object instanceof PDFDict ? object.values() : object instanceof PDFArray ? object.asArray() : [];
    for (const value of inner) reached.add(context.lookup(value));
    const files = object instanceof PDFDict ? object.lookup(key('EF')) : undefined;
    if (!(object instanceof PDFDict && files instanceof PDFDict)) continue;
    const stream = files.lookup(key('UF')) ?? files.lookup(key('F'));
    const name = object.lookup(key('UF')) ?? object.lookup(key('F'));
    const isText = name instanceof PDFString || name instanceof PDFHexString;
    if (stream instanceof PDFRawStream) attachments.push({ name: isText ? name.decodeText() : '', stream });
  }
  return attachments;
}
