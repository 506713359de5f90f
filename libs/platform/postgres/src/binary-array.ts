type Element = string | number | Uint8Array | null | undefined;

const elementTypes = { text: 25, bigint: 20, bytea: 17 };
const [headerBytes, lengthBytes, bigintBytes] = [20, 4, 8];

/** -1 stands for null. */
const lengthOf = (value: Element): number =>
  typeof value === 'string'
    ? Buffer.byteLength(value)
    : typeof value === 'number'
      ? bigintBytes
      : (value?.length ?? -1);

/** An array parameter in PostgreSQL's binary form. As text, every quote in JSON would be escaped here and unescaped there. */
export function binaryArray(type: keyof typeof elementTypes, values: readonly Element[]): Buffer {
  const lengths = values.map(lengthOf);
  const bytes = Buffer.allocUnsafe(
    lengths.reduce((size, length) => size + lengthBytes + Math.max(length, 0), headerBytes),
  );
  let end = 0;
  // Dimensions, whether it may hold nulls, the type, the length and the first index.
  for (const field of [1, 1, elementTypes[type], values.length, 1]) end = bytes.writeInt32BE(field, end);
  for (const [index, value] of values.entries()) {
    end = bytes.writeInt32BE(lengths[index] ?? -1, end);
    if (typeof value === 'string') end += bytes.write(value, end);
    else if (typeof value === 'number') end = writeBigint(bytes, value, end);
    else if (value) {
      bytes.set(value, end);
      end += value.length;
    }
  }
  return bytes;
}

/** In two halves, which is several times faster than by way of a BigInt. */
function writeBigint(bytes: Buffer, value: number, offset: number): number {
  if (!Number.isSafeInteger(value)) throw new RangeError(`${value} is not a whole number`);
  return bytes.writeUInt32BE(value >>> 0, bytes.writeInt32BE(Math.floor(value / 2 ** 32), offset));
}
