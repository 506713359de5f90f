/**
 * The container of an xls workbook: streams that are chains of sectors. The spreadsheet library can open it too, but
 * follows a chain that runs in a circle until memory is full.
 */
const [headerBytes, entryBytes, miniSectorBytes, miniStreamBytesMax] = [512, 128, 64, 4_096];
const streamEntry = 2;

const numbersIn = (bytes: Buffer): number[] =>
  Array.from({ length: Math.floor(bytes.length / 4) }, (_, at) => bytes.readInt32LE(at * 4));

/** `next` gives each sector the one that follows it, or a negative number. */
function chained(start: number, next: (sector: number) => number | undefined, count: number): number[] {
  const chain: number[] = [];
  for (let sector = start; sector >= 0 && sector < count; sector = next(sector) ?? -1)
    if (chain.push(sector) > count) throw new RangeError('A chain of sectors runs in a circle');
  return chain;
}

/** The first stream with such a name. Throws a RangeError if the file is damaged. */
export function streamNamed(file: Buffer, name: RegExp): Buffer | undefined {
  const size = file.readUInt16LE(30) === 12 ? 4_096 : 512;
  const count = Math.ceil(file.length / size) - 1;
  const sector = (at: number): Buffer => file.subarray((at + 1) * size, (at + 2) * size);
  // The header lists the first sectors of the table of chains, and each further list ends with the place of the next.
  const lists = chained(
    file.readInt32LE(68),
    (at) => sector(at).readInt32LE(size - 4),
    file.readInt32LE(72) > 0 ? count : 0,
  );
  const table = [file.subarray(76, headerBytes), ...lists.map((at) => sector(at).subarray(0, size - 4))]
    .flatMap(numbersIn)
    .slice(0, Math.ceil(count / (size / 4)))
    .flatMap((at) => (at < 0 ? [] : numbersIn(sector(at))));
  const stream = (start: number): Buffer =>
    Buffer.concat(chained(start, (at) => table[at], count).map(sector));
  const directory = stream(file.readInt32LE(48));
  for (let at = 0; at + entryBytes <= directory.length; at += entryBytes) {
    const entry = directory.subarray(at, at + entryBytes);
    if (entry[66] !== streamEntry || !name.test(entry.toString('utf16le', 0, 64).split('\0')[0] ?? ''))
      continue;
    const [start, length] = [entry.readInt32LE(116), entry.readUInt32LE(120)];
    if (length >= miniStreamBytesMax) return stream(start).subarray(0, length);
    // Short streams share one, which the directory's first entry holds, in smaller sectors.
    const [shared, miniTable] = [stream(directory.readInt32LE(116)), numbersIn(stream(file.readInt32LE(60)))];
    const chain = chained(start, (each) => miniTable[each], Math.ceil(shared.length / miniSectorBytes));
    return Buffer.concat(
      chain.map((each) => shared.subarray(each * miniSectorBytes, (each + 1) * miniSectorBytes)),
    ).subarray(0, length);
  }
  return undefined;
}
