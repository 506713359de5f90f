import { decode } from 'jpeg-js';
import { PNG } from 'pngjs';

const pixelsMax = 2_000;
const tooLarge = `must be at most ${pixelsMax} pixels wide and high`;

/** The whole picture is decoded now, so that a damaged one never reaches a customer's invoice. */
export function findLogoFault(url: string): string | undefined {
  const bytes = Buffer.from(url.slice(url.indexOf(',') + 1), 'base64');
  const isPng = url.startsWith('data:image/png');
  try {
    return isPng ? findPngFault(bytes) : findJpegFault(bytes);
  } catch (error) {
    if (/maxResolution|maxMemory/.test(String(error))) return tooLarge;
    return `is not a whole ${isPng ? 'PNG' : 'JPEG'} picture`;
  }
}

function findPngFault(bytes: Buffer): string | undefined {
  if (bytes.toString('latin1', 12, 16) !== 'IHDR') return 'is not a PNG picture';
  const [width, height, isInterlaced] = [bytes.readUInt32BE(16), bytes.readUInt32BE(20), bytes[28] !== 0];
  if (Math.max(width, height) > pixelsMax) return tooLarge;
  // The decoder puts no bound on what an interlaced picture unpacks to.
  if (isInterlaced) return 'must be saved without interlacing';
  return PNG.sync.read(bytes).data.length === 0 ? 'is empty' : undefined;
}

function findJpegFault(bytes: Buffer): string | undefined {
  const { width, height } = decode(bytes, {
    maxResolutionInMP: pixelsMax ** 2 / 1e6,
    maxMemoryUsageInMB: 128,
  });
  if (Math.max(width, height) > pixelsMax) return tooLarge;
  // An archival PDF has one colour space, and ours is RGB.
  return channelsOf(bytes) === 4 ? 'must be in RGB, not CMYK' : undefined;
}

/** From the header of the frame, which is the first segment with a marker from C0 to C2. */
function channelsOf(jpeg: Buffer): number {
  let at = 2;
  while (![0xffc0, 0xffc1, 0xffc2].includes(jpeg.readUInt16BE(at))) at += 2 + jpeg.readUInt16BE(at + 2);
  return jpeg.readUInt8(at + 9);
}
