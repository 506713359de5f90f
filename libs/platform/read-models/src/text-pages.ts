/**
 * The index of entries' text. A book's positions are cut into pages of 32 blocks, and each block has a Bloom filter
 * of the runs of three and four characters in its entries. It says which blocks cannot have a fragment, and no more:
 * the others are read and tested. A page is written once, when it is full, since an entry's text never changes.
 */
import type { IsoDate } from '@counterfoil/calendar';
import { searchedText } from '@counterfoil/expressions';
import { postingDate, type Entry } from '@counterfoil/ledger';
import { foldUnit, type TextNeed } from '@counterfoil/text';

export const blockPositions = 8;
export const blocksPerPage = 32;
export const pagePositions = blockPositions * blocksPerPage;
/** A set of a page's blocks has a bit for each. */
export const everyBlock = -1;

/** Longer texts than these words can tell apart are only read more often. */
const wordsMax = 8_192;
/** The share of a filter's bits that may be set. */
const densityMax = 0.3;
const probesPerCharacter = 3;

export interface TextPage {
  /** From 0, which has the positions from 1. */
  page: number;
  /** The dates of its postings. Both are empty if it has none. */
  earliest: IsoDate;
  latest: IsoDate;
  /** A power of two of 32-bit words. Each has one bit of every block's filter, so a probe asks all blocks at once. */
  filters: Uint8Array;
}

export const pageOf = (position: number): number => Math.floor((position - 1) / pagePositions);
export const blockOf = (position: number): number =>
  Math.floor(((position - 1) % pagePositions) / blockPositions);

export function textPageOf(page: number, entries: { position: number; entry: Entry }[]): TextPage {
  const texts = entries.map(({ position, entry }) => ({
    text: searchedText(entry),
    block: 1 << blockOf(position),
  }));
  const blockCount = Math.max(1, countOf(texts.reduce((blocks, { block }) => blocks | block, 0)));
  const probes = (texts.reduce((sum, { text }) => sum + text.length, 0) * probesPerCharacter) / blockCount;
  let words: Int32Array = new Int32Array(
    Math.min(wordsMax, 2 ** Math.ceil(Math.log2(1 + probes / densityMax))),
  );
  for (const { text, block } of texts) {
    const count = hashRuns(text);
    for (let at = 0; at < count; at++) {
      const word = (hashes[at] ?? 0) & (words.length - 1);
      words[word] = (words[word] ?? 0) | block;
    }
  }
  // Texts repeat themselves, so half as many words often do.
  while (words.length > 1) {
    const halved = new Int32Array(words.length / 2);
    let setBits = 0;
    for (let at = 0; at < halved.length; at++)
      setBits += countOf((halved[at] = (words[at] ?? 0) | (words[at + halved.length] ?? 0)));
    if (setBits > halved.length * blockCount * densityMax) break;
    words = halved;
  }
  return { page, ...datesOf(entries), filters: new Uint8Array(words.buffer) };
}

function datesOf(entries: { entry: Entry }[]): Pick<TextPage, 'earliest' | 'latest'> {
  let [earliest, latest] = ['', ''];
  for (const { entry } of entries) {
    for (const posting of entry.postings) {
      const date = postingDate(entry, posting);
      if (earliest === '' || date < earliest) earliest = date;
      if (date > latest) latest = date;
    }
  }
  return { earliest, latest };
}

/** Gives the blocks of a page that may meet a need. */
export type BlockFinder = (words: Int32Array) => number;

/** Undefined if the index can rule nothing out. */
export function blockFinderOf(need: TextNeed): BlockFinder | undefined {
  if (typeof need === 'string') {
    const count = hashRuns(need);
    if (count === 0) return undefined;
    const probes = hashes.slice(0, count).reverse();
    return (words) => {
      let blocks = everyBlock;
      for (let at = 0; at < count && blocks !== 0; at++)
        blocks &= words[(probes[at] ?? 0) & (words.length - 1)] ?? 0;
      return blocks;
    };
  }
  const parts = 'all' in need ? need.all : need.any;
  const finders = parts.flatMap((part) => blockFinderOf(part) ?? []);
  if ('all' in need ? finders.length === 0 : finders.length < parts.length) return undefined;
  if (finders.length === 1) return finders[0];
  return 'all' in need
    ? (words) => finders.reduce((blocks, find) => blocks && blocks & find(words), everyBlock)
    : (words) => finders.reduce((blocks, find) => blocks | find(words), 0);
}

/** How many blocks a set has. */
export function countOf(blocks: number): number {
  const pairs = blocks - ((blocks >>> 1) & 0x55555555);
  const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

let hashes = new Int32Array(1_024);

/** Fills `hashes` with two for each run of three characters in a line and one for each of four, and counts them. */
function hashRuns(text: string): number {
  if (hashes.length < text.length * probesPerCharacter)
    hashes = new Int32Array(text.length * probesPerCharacter);
  let [count, lineLength, one, two, three] = [0, 0, 0, 0, 0];
  for (let at = 0; at < text.length; at++) {
    const unit = foldUnit(text.charCodeAt(at));
    lineLength = unit === 10 ? 0 : lineLength + 1;
    const four = extend(three, unit);
    three = extend(two, unit);
    two = extend(one, unit);
    one = extend(1, unit);
    if (lineLength < 3) continue;
    hashes[count++] = three;
    hashes[count++] = three >>> 16;
    if (lineLength > 3) hashes[count++] = four;
  }
  return count;
}

function extend(hash: number, unit: number): number {
  const product = Math.imul(hash + Math.imul(unit, 0x85ebca6b), 0x9e3779b1);
  return product ^ (product >>> 15);
}
