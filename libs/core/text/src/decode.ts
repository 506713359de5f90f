import { InputError } from './input-error';

const sniffedBytes = 512;
const strictUtf8 = new TextDecoder('utf-8', { fatal: true });

/** What Windows-1252 puts at 0x80 to 0x9F. Some Node releases decode that label as Latin-1, losing €. */
const windows1252Block = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/**
 * Character sequences that appear when another code page is read as Windows-1252, and never in Western text.
 */
const signsOfAnotherCodePage = [
  /[\x80-\x9f]/,
  /[À-ÿ]{5}|[À-ÿ]{3} [À-ÿ]{3}|[ƒ‚„†‡ˆ‰˜¡-¿À-ÿ]{6}/,
  /\p{L}[ƒ‚„†‡ˆ‰˜”¡-¦¨¬¯±³¶¸¹¼-¿]\p{L}/u,
  /[a-z]{2}[ŠŽŸŒ]/,
];

/**
 * Turns a file's bytes into text, for every reader. Unicode is recognised by its bytes, whatever the file declares.
 * Anything else is in `encoding`, else in the code page that an XML or OFX header declares, else in Windows-1252.
 * A wrong guess would rename accounts, so text that does not look Western is refused.
 */
export function decodeText(bytes: Uint8Array, encoding?: string): string {
  const unicode = unicodeEncodingOf(bytes);
  const text = tryDecode(bytes, unicode);
  // Joining files, or saving one twice, leaves further byte-order marks at the starts of lines.
  if (text !== undefined) return text.includes('\ufeff') ? text.replace(/^\ufeff+/gm, '') : text;
  if (unicode !== 'utf-8') throw new InputError('the file starts as UTF-16 but is not valid UTF-16');
  const named = encoding ?? declaredCodePage(bytes);
  return named === undefined ? decodeWestern(bytes) : decodeCodePage(bytes, named);
}

export function asText(input: Uint8Array | string, encoding?: string): string {
  return typeof input === 'string' ? input.replace(/^\ufeff/, '') : decodeText(input, encoding);
}

/** Windows, classic Mac and twice-converted line ends, all as `\n`. */
export function withPlainLineEnds(text: string): string {
  return text.includes('\r')
    ? text.replace(/\r+\n?/g, (run) => (run.endsWith('\n') ? '\n' : '\n'.repeat(run.length)))
    : text;
}

function unicodeEncodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a mark, UTF-16 shows as a zero in every other byte of its Latin letters.
  const head = bytes.subarray(0, sniffedBytes);
  if (!head.includes(0)) return 'utf-8';
  const zerosAt = (parity: number): number =>
    head.filter((byte, at) => at % 2 === parity && byte === 0).length;
  if (zerosAt(1) > head.length / 4) return 'utf-16le';
  return zerosAt(0) > head.length / 4 ? 'utf-16be' : 'utf-8';
}

function tryDecode(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return (encoding === 'utf-8' ? strictUtf8 : new TextDecoder(encoding, { fatal: true })).decode(bytes);
  } catch {
    return undefined;
  }
}

function declaredCodePage(bytes: Uint8Array): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, sniffedBytes));
  const [, ofXml, ofOfx] = /<\?xml[^>]*encoding\s*=\s*["']([\w-]+)|\bCHARSET: *([\w-]+)/i.exec(head) ?? [];
  const label = (ofXml ?? ofOfx)?.replace(/^(?=12\d\d$)/, 'windows-').replace(/^(?=8859)/, 'iso-');
  if (label === undefined || /^utf|^unicode|^ucs|ascii/i.test(label)) return undefined;
  return tryDecode(bytes, label) === undefined ? undefined : label;
}

function decodeCodePage(bytes: Uint8Array, encoding: string): string {
  const text = tryDecode(bytes, encoding);
  if (text === undefined) throw new InputError(`the file cannot be read in the encoding "${encoding}"`);
  if (new TextDecoder(encoding).encoding !== 'windows-1252') return text;
  return text.replace(/[\x80-\x9f]/g, (control) => windows1252Block.charAt(control.charCodeAt(0) - 0x80));
}

/** Goes line by line, because a file that two editors have written to may be partly UTF-8. */
function decodeWestern(bytes: Uint8Array): string {
  const bytesOf = (raw: string): Uint8Array => Buffer.from(raw, 'latin1');
  const western = (raw: string): string => decodeCodePage(bytesOf(raw), 'windows-1252');
  const lines = Buffer.from(bytes)
    .toString('latin1')
    .split(/(?<=\n|\r(?!\n))/);
  const decoded = lines.map((raw, index) => {
    const asUtf8 = tryDecode(bytesOf(raw), 'utf-8');
    if (asUtf8 !== undefined) return asUtf8;
    const isMixed = /\xc3[\x84\x96\x9c\x9f-\xbf]|\xe2[\x80\x82][\x80-\xbf]|^\xef\xbb\xbf/.test(raw);
    const line = isMixed
      ? raw.replace(
          /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\x80-\xff]/g,
          (run) => tryDecode(bytesOf(run), 'utf-8') ?? western(run),
        )
      : western(raw);
    if (!signsOfAnotherCodePage.some((sign) => sign.test(line))) return line;
    throw new InputError(
      `line ${index + 1} is not UTF-8 and does not look like Windows-1252; ` +
        'save the file as UTF-8 or name its encoding, as in --encoding windows-1251',
    );
  });
  return decoded.join('');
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
