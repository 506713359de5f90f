/**
 * LZ4's block format with a dictionary: bytes that both sides know, and that a copy may reach back into. A block
 * is a run of sequences, each of some literal bytes and then a copy of earlier bytes. It is written here because
 * lz4js takes no dictionary, and zlib spends longer on setting itself up than this does on a whole event.
 */
const [copyMin, distanceMax] = [4, 0xffff];
/** The format wants no copy to start in the last 12 bytes, or to reach into the last 5. */
const [startMargin, endMargin] = [12, 5];
/** A count of 15 in a sequence's first byte goes on in further bytes, up to the first that is not 255. */
const [nibbleMax, byteMax] = [15, 255];
const slotBits = 13;
/** Most texts fit in a buffer that is used again. */
const reusedBytes = 128 * 1_024;

/** JSON repeats its punctuation everywhere, so six bytes find longer copies than the usual four. */
function slotOf(view: DataView, at: number): number {
  const mixed = Math.imul(view.getInt32(at, true), 0x9e3779b1) ^ view.getUint16(at + 4, true);
  return Math.imul(mixed, 0x85ebca6b) >>> (32 - slotBits);
}

const viewOf = ({ buffer, byteOffset, length }: Buffer): DataView => new DataView(buffer, byteOffset, length);
const blockBytesMax = (textBytes: number): number => textBytes + Math.ceil(textBytes / byteMax) + 16;

function writeRestOfCount(block: Buffer, start: number, count: number): number {
  let at = start;
  if (count < nibbleMax) return at;
  let rest = count - nibbleMax;
  for (; rest >= byteMax; rest -= byteMax) block[at++] = byteMax;
  block[at++] = rest;
  return at;
}

export class Lz4 {
  /** Starts with the dictionary, and the text follows it. */
  private readonly window: Buffer;
  private readonly block = Buffer.alloc(blockBytesMax(reusedBytes));
  /** By slot, where in the window such bytes were last seen. */
  private readonly seen = new Int32Array(2 ** slotBits);
  private readonly seenInDictionary = new Int32Array(2 ** slotBits);

  constructor(private readonly dictionary: Buffer) {
    this.window = Buffer.concat([dictionary], dictionary.length + reusedBytes);
    const view = viewOf(this.window);
    for (let at = dictionary.length - startMargin; at >= 0; at--)
      this.seenInDictionary[slotOf(view, at)] = at;
  }

  /** The block for a text's UTF-8 bytes, of which there are `length`. It is valid until the next call. */
  compress(text: string, length: number): Buffer {
    const { seen } = this;
    const window = this.windowFor(length);
    const view = viewOf(window);
    const block = length <= reusedBytes ? this.block : Buffer.alloc(blockBytesMax(length));
    const end = this.dictionary.length + window.write(text, this.dictionary.length, length);
    const [lastStart, lastEnd] = [end - startMargin, end - endMargin];
    seen.set(this.seenInDictionary);
    let [written, literalsAt] = [0, this.dictionary.length];
    for (let at = literalsAt; at < lastStart;) {
      const slot = slotOf(view, at);
      const distance = at - (seen[slot] as number);
      seen[slot] = at;
      if (distance > distanceMax || view.getInt32(at, true) !== view.getInt32(at - distance, true)) {
        at++;
        continue;
      }
      let to = at + copyMin;
      while (to + 4 <= lastEnd && view.getInt32(to, true) === view.getInt32(to - distance, true)) to += 4;
      while (to < lastEnd && window[to] === window[to - distance]) to++;
      while (at > literalsAt && at > distance && window[at - 1] === window[at - 1 - distance]) at--;

      const copied = to - at - copyMin;
      block[written++] = (Math.min(at - literalsAt, nibbleMax) << 4) | Math.min(copied, nibbleMax);
      written = writeRestOfCount(block, written, at - literalsAt);
      while (literalsAt < at) block[written++] = window[literalsAt++] as number;
      block[written++] = distance & byteMax;
      block[written++] = distance >>> 8;
      written = writeRestOfCount(block, written, copied);
      at = literalsAt = to;
    }
    block[written++] = Math.min(end - literalsAt, nibbleMax) << 4;
    written = writeRestOfCount(block, written, end - literalsAt);
    while (literalsAt < end) block[written++] = window[literalsAt++] as number;
    return block.subarray(0, written);
  }

  /** The text of the block that starts at `start`. Undefined unless that is a whole block of `length` bytes. */
  expand(block: Uint8Array, start: number, length: number): string | undefined {
    if (length > block.length * byteMax) return undefined;
    const window = this.windowFor(length);
    const view = viewOf(window);
    const end = this.dictionary.length + length;
    let [read, at] = [start, this.dictionary.length];
    while (read < block.length) {
      const counts = block[read++] as number;
      let literals = counts >>> 4;
      if (literals === nibbleMax)
        for (let more = byteMax; more === byteMax; literals += more) more = block[read++] ?? 0;
      if (read + literals > block.length || at + literals > end) return undefined;
      for (const to = at + literals; at < to;) window[at++] = block[read++] as number;
      if (read === block.length)
        return at === end ? window.toString('utf8', this.dictionary.length, end) : undefined;

      const distance = (block[read++] ?? 0) | ((block[read++] ?? 0) << 8);
      let copied = counts & nibbleMax;
      if (copied === nibbleMax)
        for (let more = byteMax; more === byteMax; copied += more) more = block[read++] ?? 0;
      const to = at + copyMin + copied;
      if (distance === 0 || distance > at || to > end) return undefined;
      // A copy may overlap what it writes, which repeats the last `distance` bytes.
      if (distance >= 4)
        for (; at + 4 <= to; at += 4) view.setInt32(at, view.getInt32(at - distance, true), true);
      for (; at < to; at++) window[at] = window[at - distance] as number;
    }
    return undefined;
  }

  private windowFor(length: number): Buffer {
    const { dictionary } = this;
    return length <= reusedBytes ? this.window : Buffer.concat([dictionary], dictionary.length + length);
  }
}
