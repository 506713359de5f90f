/**
 * kafkajs 2.2.4 gives every message and header that it encodes a zeroed buffer of its own, and making and
 * collecting those is a third of the cost of a send. These come from Node's pool instead, when they are first
 * written to. An encoder never reads past what it has written.
 */
interface Encoder {
  buf: Buffer;
  offset: number;
  ensureAvailable: (this: Encoder, length: number) => void;
}

// eslint-disable-next-line @typescript-eslint/no-require-imports -- an inner module, which has no types
const encoder = require('kafkajs/src/protocol/encoder') as {
  prototype: Encoder;
  /** The size of a new encoder's buffer. */
  nextPowerOfTwo: () => number;
};

const spareBytes = 96;

export function poolBuffers(): void {
  encoder.nextPowerOfTwo = (): number => 0;
  encoder.prototype.ensureAvailable = function (length): void {
    const needed = this.offset + length;
    if (needed <= this.buf.length) return;
    const larger = Buffer.allocUnsafe(Math.max(needed + spareBytes, 2 * this.offset));
    if (this.offset > 0) this.buf.copy(larger, 0, 0, this.offset);
    this.buf = larger;
  };
}
