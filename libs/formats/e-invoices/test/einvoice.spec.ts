import { existsSync, readFileSync } from 'node:fs';
import { sharedPath } from '../../../../test/support/shared';
import { readEInvoice } from '../src/read';
import { ciiInvoice, ciiLine, ciiTax, ublInvoice } from './einvoices';

const standard = { taxCategory: 'S', taxRate: '19' };

describe('an e-invoice', () => {
  it('is read whatever its prefixes', () => {
    expect(readEInvoice(ublInvoice)).toEqual({
      kind: 'invoice',
      number: 'R-7',
      issueDate: '2026-03-01',
      dueDate: '2026-03-31',
      currency: 'EUR',
      net: '100.00',
      tax: '19.00',
      gross: '119.00',
      payable: '119.00',
      seller: { name: 'Mühlenwerk GmbH', taxId: 'DE111' },
      buyer: { name: 'Harbour & Co', taxId: 'DE222' },
      lines: [{ description: 'Flour', quantity: '2', net: '110.00', ...standard }],
      adjustments: [{ description: 'Allowance', net: '-10.00', ...standard }],
      taxes: [{ category: 'S', rate: '19', base: '100.00', amount: '19.00' }],
      terms: { type: { code: '380', name: 'invoice' }, preceding: [], taxOnPayment: false },
    });
  });

  it.each([
    ['in UTF-16', Buffer.from(`\ufeff${ublInvoice}`, 'utf16le')],
    ['in Windows-1252, declared as UTF-8', Buffer.from(ublInvoice, 'latin1')],
    ['after empty lines', `\r\n\r\n${ublInvoice}`],
    ['with a foreign element of a known name', ublInvoice.replace('<b:ID>', '<ID xmlns="urn:x">9</ID>$&')],
    [
      'in an envelope',
      ublInvoice.replace(/<Invoice.*/s, '<StandardBusinessDocument>$&</StandardBusinessDocument>'),
    ],
    [
      'with sub-lines',
      ublInvoice.replace(
        '</a:Item>',
        '$&<a:SubInvoiceLine><b:LineExtensionAmount>110</b:LineExtensionAmount></a:SubInvoiceLine>',
      ),
    ],
  ])('reads the same %s', (_, input) => {
    expect(readEInvoice(input)).toEqual(readEInvoice(ublInvoice));
  });

  it.each([
    ['381', 'creditNote'],
    ['261', 'creditNote'],
    ['396', 'creditNote'],
    ['384', 'invoice'],
    ['389', 'invoice'],
  ])('of type %s is of the kind %s', (code, kind) => {
    expect(readEInvoice(ublInvoice.replace('>380<', `>${code}<`)).kind).toBe(kind);
  });

  it.each([
    ['>110<', '>111<', /line 13: .*sum of the lines is stated as 110.00, but the lines come to 111.00/],
    ['>10<', '>9<', /the net is stated as 100.00, but .* 101.00/],
    ['>19<', '>18<', /the tax is stated as 19.00, but its breakdown comes to 18.00/],
    ['>119.00<', '>120.00<', /the gross is stated as 120.00/],
    ['>119.0<', '>19.0<', /the amount due is stated as 19.00/],
    ['>110<', '>1,10<', /line 15: LineExtensionAmount is "1,10", which is not a number/],
    ['"EUR">110<', '"USD">110<', /is in USD, but the document is in EUR/],
    ['2026-03-01', '2026-02-30', /line 3: IssueDate is "2026-02-30"/],
    ['<b:ID>R-7</b:ID>', '', /Invoice has no ID/],
    ['</Invoice>', '', /not well-formed XML/],
    ['Invoice-2', 'Order-2', /is not a UBL Invoice/],
    ['<Invoice', '<!DOCTYPE Invoice [<!ENTITY e SYSTEM "other.xml">]><Invoice', /declares entities/],
    ['Flour', '<b:X>'.repeat(200), /at most 100 deep/],
  ])('is refused when %s becomes %s', (from, to, message) => {
    expect(() => readEInvoice(ublInvoice.replace(from, to))).toThrow(message);
  });

  it('counts neither subtotals nor lines for information, and counts freight', () => {
    const lines = ciiLine('95', 'GROUP') + ciiLine('60') + ciiLine('35') + ciiLine('7', 'INFORMATION');
    const freight =
      '<SpecifiedLogisticsServiceCharge><AppliedAmount>5</AppliedAmount></SpecifiedLogisticsServiceCharge>';
    expect(readEInvoice(ciiInvoice({ lines, settlement: ciiTax + freight }))).toMatchObject({
      lines: [{ net: '60.00' }, { net: '35.00' }],
      adjustments: [{ description: 'Freight', net: '5.00', ...standard }],
    });
  });

  it('may be a cent out only in the profile that allows it', () => {
    const lines = ciiLine('99.99');
    expect(() => readEInvoice(ciiInvoice({ lines }))).toThrow(/does not add up/);
    expect(readEInvoice(ciiInvoice({ lines, profile: 'extended' })).adjustments).toEqual([
      { description: 'Rounding', net: '0.01', ...standard },
    ]);
  });

  it('has its net among the adjustments in the profiles without lines', () => {
    expect(readEInvoice(ciiInvoice({ profile: 'basicwl' }))).toMatchObject({
      lines: [],
      adjustments: [{ net: '100.00', ...standard }],
    });
    expect(readEInvoice(ciiInvoice({ profile: 'minimum', settlement: '', due: '100.00' }))).toMatchObject({
      prepaid: '19.00',
      adjustments: [{ net: '100.00', taxCategory: 'S' }],
      taxes: [{ base: '100.00', amount: '19.00' }],
    });
  });
});

const folder = sharedPath('samples/einvoice');
(existsSync(folder) ? it : it.skip)(
  'published e-invoices give their values (needs the shared samples)',
  () => {
    for (const { file, ...expected } of JSON.parse(readFileSync(`${folder}/expected.json`, 'utf8'))) {
      const invoice = readEInvoice(readFileSync(`${folder}/${file}`));
      expect({ file, ...invoice, lines: invoice.lines.length }).toMatchObject({ file, ...expected });
    }
  },
);
