import { decodeText, InputError } from '@counterfoil/text';
import { Unzlib } from 'fflate';

const attachmentBytesMax = 32 * 2 ** 20;
const attachmentsMax = 20;
const bytesPerStep = 4_096;
const dictionaryLengthMax = 1_000;

/** The XML that a Factur-X or ZUGFeRD PDF carries. PDF/A-3 forbids encryption, and marks each attachment's stream. */
export function xmlInPdf(bytes: Uint8Array): string {
  const pdf = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
  let tried = 0;
  for (const { index, 0: keyword } of pdf.matchAll(/(?<!end)stream\r?\n/g)) {
    const before = pdf.slice(Math.max(0, index - dictionaryLengthMax), index);
    const dictionary = before.slice(before.lastIndexOf(' obj') + 1);
    if (!/\/EmbeddedFile\b|\/(text|application)#2Fxml/i.test(dictionary)) continue;
    if (++tried > attachmentsMax) break;
    const stream = bytes.subarray(index + keyword.length, pdf.indexOf('endstream', index));
    const content = dictionary.includes('/FlateDecode') ? inflated(stream) : stream;
    if (/CrossIndustry|ubl:schema/.test(Buffer.from(content).toString('latin1'))) return decodeText(content);
  }
  throw new InputError(
    'this PDF has no e-invoice attached; other invoices and statements in a PDF cannot be read',
  );
}

function inflated(stream: Uint8Array): Uint8Array {
  const pieces: Uint8Array[] = [];
  let size = 0;
  const inflater = new Unzlib((piece) => (size += pieces[pieces.push(piece) - 1]?.length ?? 0));
  for (let at = 0; at < stream.length; at += bytesPerStep) {
    try {
      inflater.push(stream.subarray(at, at + bytesPerStep), at + bytesPerStep >= stream.length);
    } catch {
      throw new InputError("the PDF's attachment is damaged");
    }
    if (size > attachmentBytesMax)
      throw new InputError(`an attachment may have at most ${attachmentBytesMax} bytes`);
  }
  return Buffer.concat(pieces);
}
