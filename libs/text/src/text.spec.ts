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

  it('does not guess a code page, but reads the one that is named', () => {
    const bytes = Buffer.from('ok\nCaf\xe9 \x80', 'latin1');
    expect(() => decodeText(bytes)).toThrow(/line 2 is not UTF-8.*--encoding/);
    expect(decodeText(bytes, 'windows-1252')).toBe('ok\nCafé €');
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
