import { oldWorkbook, webPage, xmlSpreadsheet } from '../../test/bank-files';
import { linesOf, read, savedAgain } from '../../test/reading';

const header = ['Date', 'Text', 'Amount'];
const march = [header, [{ date: 46083.75 }, 'Shop', 0.1 + 0.2], [{ date: 46095 }, 'Harbour', -1.234]];

it.each(['biff8', 'biff5'])('reads the dates and numbers of a %s workbook', (bookType) => {
  expect(linesOf(oldWorkbook({ Notes: [['About']], March: march }, { bookType }))).toEqual([
    '2026-03-02 0.30 Shop',
    '2026-03-14 -1.234 Harbour',
  ]);
});

const long = oldWorkbook({ A: [header, ...Array(300).fill(march[1])] });

it('reads a workbook of many sectors', () => expect(linesOf(long)).toHaveLength(300));

/** The table of chains is in the sector that the header names first. */
function withChain(sector, next) {
  const changed = Buffer.from(long);
  changed.writeInt32LE(next, (changed.readInt32LE(76) + 1) * 512 + sector * 4);
  return changed;
}

it('reads the result of a formula', () => {
  const book = oldWorkbook({ A: [header, ['2026-03-02', 'Shop', -7.5]] });
  const at = book.lastIndexOf(Buffer.from('03020e00', 'hex'));
  // The cell becomes a formula with that result, and swallows the record after it as its tokens.
  book.writeUInt16LE(0x0006, at);
  book.writeUInt16LE(14 + 4 + book.readUInt16LE(at + 20), at + 2);
  expect(linesOf(book)).toEqual(['2026-03-02 -7.50 Shop']);
});

it('follows the 1904 calendar', () => {
  expect(linesOf(oldWorkbook({ A: [header, [{ date: 44621 }, 'Café', -1]] }, { is1904: true }))).toEqual([
    '2026-03-02 -1.00 Café',
  ]);
});

it.each([webPage, ...savedAgain(webPage)])('reads the tables of a web page (%#)', (input) => {
  expect(linesOf(input)).toEqual(['2026-03-02 -4.50 Café Nord', '2026-03-14 1250.00']);
});

it('reads an XML spreadsheet', () => expect(linesOf(xmlSpreadsheet)).toEqual(['2026-03-02 -4.50 Café']));

it.each([
  [oldWorkbook({ A: march, B: march }), /--sheet/],
  [long.subarray(0, long.length / 2), /cut short/],
  [withChain(20, 15), /damaged/],
  [withChain(20, -2), /cut short/],
  [oldWorkbook({ A: [...march, [{ date: 46095 }, 'Shop', { error: true }]] }), /line 4: "#ERROR"/],
  [oldWorkbook({ A: march }).subarray(0, 700), /damaged, cut short/],
  [Buffer.concat([oldWorkbook({ A: march }), Buffer.alloc(2 ** 23)]), /at most 8388608 bytes/],
  [webPage.replace('<th>Text', '<th colspan=600>Text'), /at most 500 columns/],
  [webPage.replace('<b>', '<b>'.repeat(1_000)), /at most 1000 deep/],
])('refuses a bad workbook (%#)', (input, message) => expect(() => read(input)).toThrow(message));
