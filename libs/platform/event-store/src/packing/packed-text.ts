/**
 * How SQLite files hold the JSON of records: a byte for the format, the length of the text in four bytes with the
 * lowest first, and an LZ4 block on our dictionary. Each stands alone, so damage to one costs no other.
 */
import { dictionary } from './dictionary';
import { Lz4 } from './lz4';

const [format, headerBytes] = [1, 5];

let made: Lz4 | undefined;
const lz4 = (): Lz4 => (made ??= new Lz4(Buffer.from(dictionary)));

export function packText(text: string): Buffer {
  const length = Buffer.byteLength(text);
  const block = lz4().compress(text, length);
  const packed = Buffer.allocUnsafe(headerBytes + block.length);
  packed.writeUInt8(format);
  packed.writeUInt32LE(length, 1);
  packed.set(block, headerBytes);
  return packed;
}

/** Undefined if the bytes are not in that form. A changed byte may give another text, which a hash must catch. */
export function unpackText(packed: Buffer): string | undefined {
  if (packed.length <= headerBytes || packed[0] !== format) return undefined;
  return lz4().expand(packed, headerBytes, packed.readUInt32LE(1));
}
