/** A producer chooses its own compression, and kafkajs reads only gzip. One unreadable batch would stop a consumer. */
import { gunzipSync } from 'node:zlib';
import { Decompress } from 'fzstd';
import { CompressionCodecs, CompressionTypes } from 'kafkajs';
import { decompressBound, decompressFrame } from 'lz4js';
import { uncompress } from 'snappyjs';

export const batchBytesMax = 256 * 1024 * 1024;

/** The Java client wraps snappy blocks in a framing of its own; librdkafka sends one bare block. */
const javaSnappy = { magic: Buffer.from('\x82SNAPPY\0', 'latin1'), headerBytes: 16 };

function checkSize(bytes: number): void {
  if (bytes > batchBytesMax) throw new Error(`A batch unpacks to more than ${batchBytesMax} bytes`);
}

function unpackSnappy(packed: Buffer): Buffer {
  if (!packed.subarray(0, javaSnappy.magic.length).equals(javaSnappy.magic))
    return uncompress(packed, batchBytesMax);
  const blocks: Buffer[] = [];
  let size = 0;
  for (let at = javaSnappy.headerBytes; at < packed.length;) {
    const end = at + 4 + packed.readUInt32BE(at);
    const block = uncompress(packed.subarray(at + 4, end), batchBytesMax - size);
    blocks.push(block);
    size += block.length;
    at = end;
  }
  return Buffer.concat(blocks);
}

function unpackLz4(packed: Buffer): Buffer {
  // The bound counts every block as full, so it is no reason to refuse. The package's types lack its result.
  const bound = decompressBound(packed) as unknown as number;
  const unpacked = Buffer.alloc(Math.min(bound, batchBytesMax));
  const size = decompressFrame(packed, unpacked);
  checkSize(size);
  return unpacked.subarray(0, size);
}

function unpackZstd(packed: Buffer): Buffer {
  const pieces: Buffer[] = [];
  let size = 0;
  new Decompress((piece) => {
    checkSize((size += piece.length));
    pieces.push(Buffer.from(piece));
  }).push(packed, true);
  return Buffer.concat(pieces);
}

export function registerCodecs(): void {
  const decoders = [
    [
      CompressionTypes.GZIP,
      (packed: Buffer): Buffer => gunzipSync(packed, { maxOutputLength: batchBytesMax }),
    ],
    [CompressionTypes.Snappy, unpackSnappy],
    [CompressionTypes.LZ4, unpackLz4],
    [CompressionTypes.ZSTD, unpackZstd],
  ] as const;
  // We publish without compression, so only this half is needed.
  for (const [type, decompress] of decoders) CompressionCodecs[type] = (): object => ({ decompress });
}
