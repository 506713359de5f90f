import { decodeText, Pattern } from '.';

describe('decoding', () => {
  const text = '2026-01-01 Café €\n';

  it.each([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16, big end first', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['UTF-16 without a mark', Buffer.from(text, 'utf16le')],
  ])('recognises %s', (_, bytes) => {
    expect(decodeText(bytes)).toBe(text);
  });

  it('reads Windows-1252, also where another editor added lines in UTF-8', () => {
    const western = Buffer.from('ok\nCaf\xe9 \x80 Gr\xf6\xdfe\n', 'latin1');
    expect(decodeText(western)).toBe('ok\nCafé € Größe\n');
    expect(decodeText(Buffer.concat([western, Buffer.from('Łódź')]))).toBe('ok\nCafé € Größe\nŁódź');
    expect(decodeText(Buffer.from('Caf\xe9 M\xc3\xbchle', 'latin1'))).toBe('Café Mühle');
  });

  it.each([
    ['windows-1251', '\xcf\xf0\xee\xe4\xf3\xea\xf2\xfb', 'Продукты'],
    ['windows-1250', 'Op\xb3ata', 'Opłata'],
    ['macintosh', 'Caf\x8e', 'Café'],
  ])('does not take %s for Windows-1252, but reads it when named or declared', (encoding, raw, word) => {
    const bytes = Buffer.from(`ok\n${raw}`, 'latin1');
    expect(() => decodeText(bytes)).toThrow(/line 2 is not UTF-8.*--encoding/);
    expect(decodeText(bytes, encoding)).toBe(`ok\n${word}`);
    const declared = Buffer.from(`<?xml version="1.0" encoding="${encoding}"?><a>${raw}</a>`, 'latin1');
    expect(decodeText(declared)).toContain(word);
  });

  it.each([
    ['ISO-8859-1', 'utf8'],
    ['UTF-16', 'utf8'],
    ['UTF-8', 'latin1'],
    ['UTF-8', 'utf16le'],
  ])('believes the bytes when a file declares %s and is %s', (declared, actual) => {
    const xml = `<?xml version="1.0" encoding="${declared}"?><a>Café</a>`;
    expect(decodeText(Buffer.from(xml, actual))).toBe(xml);
  });
});

describe('patterns', () => {
  it('finish on input that makes a backtracking engine run for ever', () => {
    expect(new Pattern('^(a+)+$').test(`${'a'.repeat(5000)}b`)).toBe(false);
  });

  it('replace with groups, ignoring case', () => {
    expect(new Pattern('^(.+):BANK').replaceAll('Assets:Bank:One', '\\1:Cash')).toBe('Assets:Cash:One');
  });
});
