import { deflateSync } from 'node:zlib';
import { PDFDocument } from '@cantoo/pdf-lib';
import { xmlOfEInvoice } from '../src/read';
import { ublInvoice } from './einvoices';

async function pdfWith(files, options = {}) {
  const document = await PDFDocument.create();
  document.addPage();
  for (const [name, text] of Object.entries(files))
    await document.attach(new TextEncoder().encode(text), name);
  return Buffer.from(await document.save(options));
}

const other = ublInvoice.replace('R-7', 'R-8');

it.each([true, false])(
  'finds the invoice beside other files, with object streams %s',
  async (useObjectStreams) => {
    const pdf = await pdfWith(
      { 'note.txt': 'endstream', 'hours.xml': '<Hours />', 'bill.xml': ublInvoice },
      { useObjectStreams },
    );
    expect(await xmlOfEInvoice(pdf)).toBe(ublInvoice);
  },
);

it("prefers the standard's file name, and otherwise does not choose between two invoices", async () => {
  expect(await xmlOfEInvoice(await pdfWith({ 'earlier.xml': other, 'factur-x.xml': ublInvoice }))).toBe(
    ublInvoice,
  );
  await expect(xmlOfEInvoice(await pdfWith({ 'a.xml': other, 'b.xml': ublInvoice }))).rejects.toThrow(
    'two e-invoices',
  );
});

it('says that there is none', async () => {
  await expect(xmlOfEInvoice(await pdfWith({}))).rejects.toThrow('no e-invoice attached');
});

it('stops unpacking at a limit', async () => {
  const packed = deflateSync(Buffer.alloc(65 * 2 ** 20, ' '));
  const head = `%PDF-1.7\n1 0 obj\n<< /Type /ObjStm /N 1 /First 4 /Filter /FlateDecode /Length ${packed.length} >>\nstream\n`;
  const pdf = Buffer.concat([Buffer.from(head), packed, Buffer.from('\nendstream\nendobj\n')]);
  await expect(xmlOfEInvoice(pdf)).rejects.toThrow('may unpack to at most');
});
