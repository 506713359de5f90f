import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { tradingBook } from '../support/business';
import { describeIf } from '../support/oracles';
import { buyer, pngUrl, scripts, seller } from '../support/seller';
import { useServer } from '../support/server';

const notoFonts = [
  '/usr/share/fonts/opentype/noto/NotoSansCJK-Regular.ttc',
  ...['Thai', 'Devanagari'].map((script) => `/usr/share/fonts/truetype/noto/NotoSans${script}-Regular.ttf`),
];
const hasNoto = notoFonts.every(existsSync);
beforeAll(() => void (process.env.COUNTERFOIL_FONTS = hasNoto ? notoFonts.join() : __dirname));
afterAll(() => void delete process.env.COUNTERFOIL_FONTS);

const server = useServer();
const date = '2025-03-10';
let book;

async function printed(path) {
  const response = await fetch(`${server.url}/v1/books/${book.book}${path}format=pdf&minPosition=latest`, {
    headers: { authorization: `Bearer ${server.token}` },
  });
  const input = Buffer.from(await response.arrayBuffer());
  const run = (tool, ...args) => execFileSync(tool, args, { input }).toString();
  return {
    run,
    text: run('pdftotext', '-layout', '-', '-'),
    missing: response.headers.get('counterfoil-missing-glyphs'),
  };
}
const invoice = (lines, more = {}) =>
  book.business.create('invoices', { party: 'cafe', date, terms: 'net-30', lines, approve: true, ...more });
const print = async (lines, more?) => printed(`/invoices/${(await invoice(lines, more)).id}?`);

describeIf(spawnSync('pdftotext', ['-v']).status === 0, 'it needs pdftotext', 'a printed invoice', () => {
  beforeAll(async () => {
    book = await tradingBook(server, { ...seller, currency: 'EUR', logo: pngUrl() });
    await book.business.put('customers', 'cafe', buyer);
    await book.business.put('tax-codes', 'x1', { name: 'VAT', rates: [{ percent: '19' }] });
    await book.business.put('tax-codes', 'x2', {
      name: 'Care',
      treatment: 'exempt',
      exemptionReason: 'Medical care',
    });
  });

  it('has the seller, the logo, tax by name and rate, the amount due and how to pay', async () => {
    const { id, number } = await invoice([
      { description: 'Work', price: '1000', taxCodes: ['x1'] },
      { description: 'Visit', price: '50', taxCodes: ['x2'] },
    ]);
    await book.request('POST', `/invoices/${id}/pay`, { date, amount: '240' });
    const { text, run, missing } = await printed(`/invoices/${id}?`);
    for (const part of [
      /Hafenstraße 4.*20457 Hamburg.*Germany.*Tax id: DE123456789.*Café du Quai.*44000 Nantes/s,
      /VAT 19% on 1,000\.00 +190\.00\s+Care 0% on 50\.00 +0\.00\s+Total +1,240\.00 EUR/,
      /Paid or credited +-240\.00\s+Amount due +1,000\.00 EUR\s+Medical care/,
      `Please pay by 2025-04-09, quoting ${number}.\nIBAN: DE89 3704 0044 0532 0130 00`,
    ])
      expect(text).toMatch(part);
    expect(run('pdfimages', '-list', '-')).toMatch(/image +120 +40/);
    expect(missing).toBeNull();
  });

  it('heads each further page, carries the sum forward, and loses no word of a text longer than a page', async () => {
    const lines = Array.from({ length: 40 }, (_, index) => ({ description: `Line ${index}`, price: '10' }));
    const { text } = await print(lines, { notes: 'word\n'.repeat(100) });
    const [first, second] = text.split('\f');
    const carried = `${10 * first.match(/Line \d/g).length}.00`;
    expect(first).toMatch(new RegExp(`Carried forward +${carried}`));
    expect(second).toMatch(new RegExp(`continued.*Description.*Brought forward +${carried}`, 's'));
    expect([text.match(/Line \d/g).length, text.match(/word/g).length]).toEqual([40, 100]);
  });

  it("shows another system's rounding among the totals", async () => {
    const lines = [{ description: 'Work', net: '10.02', taxPercent: '20', tax: '2.00' }];
    const data = {
      number: 'E1',
      date,
      party: { id: 'cafe' },
      lines,
      net: '10.02',
      tax: '2.00',
      gross: '12.02',
      rounding: '-0.02',
    };
    await book.business.publish({ source: 'erp', id: 'E1', type: 'counterfoil.invoice', data });
    expect((await printed('/invoices/E1?')).text).toMatch(
      /Net +10\.02\s+Tax, 20% +2\.00\s+Rounding +-0\.02\s+Total +12\.00 EUR/,
    );
  });

  it('reports a character that no font has, to the reader and to the caller', async () => {
    const { text, missing } = await print([{ description: 'Odd \u{10FFFD}', price: '1' }]);
    expect(text).toMatch(/Odd \[U\+10FFFD\].*no installed font/s);
    expect(missing).toBe('U+10FFFD');
  });

  it('sets Arabic from right to left, with its figures from left to right', async () => {
    const { run } = await print([{ description: 'رقم 123 باب', price: '1' }]);
    const words = [...run('pdftotext', '-bbox', '-', '-').matchAll(/xMin="([\d.]+)".*>(.+)</g)];
    const leftOf = (letter) => Number(words.find(([, , word]) => word.normalize('NFKC').includes(letter))[1]);
    expect(words.map(([, , word]) => word)).toContain('123');
    expect(leftOf('ق') - leftOf('ب')).toBeGreaterThan(25);
  });

  describeIf(hasNoto, "it needs Debian's fonts-noto-core and fonts-noto-cjk", 'with Noto', () => {
    it.each([
      ['Japanese', 'NotoSansCJKjp'],
      ['Chinese', 'NotoSansCJKsc'],
      ['Korean', 'NotoSansCJKkr'],
      ['Thai', 'NotoSansThai'],
      ['Devanagari', 'NotoSansDevanagari'],
    ])('has %s in %s, as text that can be searched', async (script, font) => {
      const description = scripts[script][1];
      const { text, run, missing } = await print([{ description, price: '1' }]);
      expect([missing, text.replace(/\s/g, '')]).toEqual([
        null,
        expect.stringContaining(description.replace(/\s/g, '')),
      ]);
      expect(run('pdffonts', '-')).toContain(font);
    });

    it('prints a mark for which the font has no place on its letter', async () => {
      const description = '\u0E13\u0E2C\u0E39\u0E36';
      expect((await print([{ description, price: '1' }])).text).toContain(description);
    });

    it('prints statements in those scripts too', async () => {
      const [name] = scripts.Thai;
      const { text, missing } = await printed(
        `/statements/income?subtitle=${encodeURIComponent(`${name} \u{10FFFD}`)}&`,
      );
      expect([missing, text.replace(/ +/g, ' ')]).toEqual(['U+10FFFD', expect.stringContaining(name)]);
    });
  });
});
