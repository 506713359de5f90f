import { InputError } from '@counterfoil/text';
import { unzipSync } from 'fflate';

const unpackedBytesMax = 256 * 2 ** 20;
const membersMax = 5_000;

export const isZip = (bytes: Uint8Array): boolean =>
  bytes[0] === 0x50 && bytes[1] === 0x4b && (bytes[2] ?? 9) < 9;

/** The members of a zip file whose names are wanted. None grows beyond the size that it declares. */
export function unzip(
  bytes: Uint8Array,
  wanted: RegExp,
  onUnwanted?: (name: string) => void,
): Map<string, Uint8Array> {
  let [size, count] = [0, 0];
  const filter = ({ name, originalSize }: { name: string; originalSize: number }): boolean => {
    if (++count > membersMax) throw new InputError(`a zip file may have at most ${membersMax} members`);
    if (wanted.test(name) && (size += originalSize) > unpackedBytesMax)
      throw new InputError(`a zip file or workbook may unpack to at most ${unpackedBytesMax} bytes`);
    if (!wanted.test(name)) onUnwanted?.(name);
    return wanted.test(name);
  };
  try {
    return new Map(Object.entries(unzipSync(bytes, { filter })));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError('the file starts as a workbook or zip file, but is damaged or cut short');
  }
}
