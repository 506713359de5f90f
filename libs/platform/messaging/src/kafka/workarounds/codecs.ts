/** A producer chooses its own compression, and kafkajs reads only gzip. One unreadable batch would stop a consumer. */
import { gunzipSync } from 'node:zlib';
import { Decompress } from 'fzstd';
import { CompressionCodecs, CompressionTypes } from 'kafkajs';
import { decompressBlock, decompressBound } from 'lz4js';
import { uncompress } from 'snappyjs';

const batchBytesMax = 128 * 1024 * 1024;
/** Snappy's best compression: three bytes stand for 64. */
const snappyRatioMax = 22;

/** The Java client wraps snappy blocks in a framing of its own; librdkafka sends one bare block. */
const javaSnappy = { magic: Buffer.from('\x82SNAPPY\0', 'latin1'), headerBytes: 16 };
const lz4 = {
  flagsAt: 4,
  headerBytes: 7,
  hasContentSize: 0x08,
  hasBlockChecksums: 0x10,
  isStored: 0x80000000,
};

export class BatchTooLarge extends Error {
  override message = `their batch unpacks to more than ${batchBytesMax} bytes`;
}

function checkSize(bytes: number): void {
  if (bytes > batchBytesMax) throw new BatchTooLarge();
}

function unpackGzip(packed: Buffer): Buffer {
  try {
    return gunzipSync(packed, { maxOutputLength: batchBytesMax });
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE' ? new BatchTooLarge() : error;
  }
}

/** A block states its own size, which is believed only as far as snappy can shrink data. */
const unpackSnappyBlock = (block: Buffer): Buffer => uncompress(block, block.length * snappyRatioMax);

function unpackSnappy(packed: Buffer): Buffer {
  if (!packed.subarray(0, javaSnappy.magic.length).equals(javaSnappy.magic)) return unpackSnappyBlock(packed);
  const blocks: Buffer[] = [];
  for (let at = javaSnappy.headerBytes; at < packed.length;) {
    const end = at + 4 + packed.readUInt32BE(at);
    blocks.push(unpackSnappyBlock(packed.subarray(at + 4, end)));
    at = end;
  }
  return Buffer.concat(blocks);
}

/** The package's own reader of frames looks for a block's checksum before the block, so this walks the frame. */
function unpackLz4(packed: Buffer): Buffer {
  // `decompressBound` counts every block as full, so it may overstate the size. The package's types lack its result.
  const bound = decompressBound(packed) as unknown as number;
  const unpacked = Buffer.alloc(Math.min(bound, batchBytesMax));
  const flags = packed.readUInt8(lz4.flagsAt);
  let size = 0;
  for (let at = lz4.headerBytes + (flags & lz4.hasContentSize ? 8 : 0); packed.readUInt32LE(at) !== 0;) {
    const heading = packed.readUInt32LE(at);
    const [start, length] = [at + 4, heading & ~lz4.isStored];
    // The package would read on past the end, for as long as the heading says.
    if (start + length > packed.length) throw new Error('An LZ4 block runs past the end of its frame');
    if (heading & lz4.isStored) {
      packed.copy(unpacked, size, start, start + length);
      size += length;
    } else size = decompressBlock(packed, unpacked, start, length, size);
    checkSize(size);
    at = start + length + (flags & lz4.hasBlockChecksums ? 4 : 0);
  }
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
    [CompressionTypes.GZIP, unpackGzip],
    [CompressionTypes.Snappy, unpackSnappy],
    [CompressionTypes.LZ4, unpackLz4],
    [CompressionTypes.ZSTD, unpackZstd],
  ] as const;
  // We publish without compression, so only this half is needed.
  for (const [type, decompress] of decoders) CompressionCodecs[type] = (): object => ({ decompress });
}
