import { InputError } from './input-error';

const sniffedBytes = 512;

/** What Windows-1252 puts at 0x80 to 0x9F. Some Node releases decode that label as Latin-1, losing €. */
const windows1252Block = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/**
 * Turns a file's bytes into text. UTF-8 and UTF-16 are recognised. Bytes cannot tell one code page from
 * another, and a wrong guess would rename accounts and commodities, so those need `encoding`.
 */
export function decodeText(bytes: Uint8Array, encoding?: string): string {
  const unicode = unicodeEncodingOf(bytes);
  const text = tryDecode(bytes, unicode);
  if (text !== undefined) return text;
  if (unicode !== 'utf-8') throw new InputError('the file starts as UTF-16 but is not valid UTF-16');
  if (encoding !== undefined) return decodeCodePage(bytes, encoding);
  const lossy = new TextDecoder().decode(bytes);
  const line = lossy.slice(0, lossy.indexOf('\ufffd')).split('\n').length;
  throw new InputError(
    `line ${line} is not UTF-8; save the file as UTF-8 or name its encoding, as in --encoding windows-1252`,
  );
}

function unicodeEncodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a mark, UTF-16 shows as a zero in every other byte of its Latin letters.
  const head = bytes.subarray(0, sniffedBytes);
  const zerosAt = (parity: number): number =>
    head.filter((byte, at) => at % 2 === parity && byte === 0).length;
  if (zerosAt(1) > head.length / 4) return 'utf-16le';
  return zerosAt(0) > head.length / 4 ? 'utf-16be' : 'utf-8';
}

function tryDecode(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function decodeCodePage(bytes: Uint8Array, encoding: string): string {
  const text = tryDecode(bytes, encoding);
  if (text === undefined) throw new InputError(`the file cannot be read in the encoding "${encoding}"`);
  if (new TextDecoder(encoding).encoding !== 'windows-1252') return text;
  return text.replace(/[\x80-\x9f]/g, (control) => windows1252Block.charAt(control.charCodeAt(0) - 0x80));
}

/** The first character that no store can keep: a NUL, or half of a surrogate pair. */
export function findUnstorable(text: string): { offset: number; cause: string } | undefined {
  const nul = text.indexOf('\0');
  if (nul >= 0) return { offset: nul, cause: 'a NUL character' };
  if (text.isWellFormed()) return undefined;
  return { offset: text.search(/\p{Surrogate}/u), cause: 'a lone surrogate, which is not valid Unicode' };
}

/** Decodes a Unicode file that is too large to hold at once. */
export async function* decodePieces(pieces: AsyncIterable<Uint8Array>): AsyncIterable<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for await (const bytes of pieces)
    yield (decoder ??= new TextDecoder(unicodeEncodingOf(bytes))).decode(bytes, { stream: true });
  if (decoder !== undefined) yield decoder.decode();
}
