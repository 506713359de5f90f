import { ofx } from '../../test/bank-files';
import { amountsOf, linesOf, read } from '../../test/reading';

it.each([
  ['-12,40', '-12.40'],
  ['-3.25000', '-3.25'],
  ['-3.250', '-3.25'],
  ['+0000012.5', '12.50'],
  ['-.5', '-0.50'],
  ['1,234.56', '1234.56'],
  ['-1.234,56', '-1234.56'],
  ['0.125', '0.125'],
])('reads the amount %s as %s', (written, amount) => {
  expect(linesOf(ofx([['20260301', written]]))).toEqual([`2026-03-01 ${amount} Shop`]);
});

it('takes the decimal mark from other amounts, or asks for it', () => {
  expect(linesOf(ofx([['20260301', '1,234']], { balance: '5.00' }))).toEqual(['2026-03-01 1234.00 Shop']);
  expect(() => read(ofx([['20260301', '1,234']]))).toThrow(/line 6: .*two ways.*--decimal-mark/);
});

it.each(['20260331235959.000[-8:PST]', '20260331000000[+13:NZDT]', '20260331', '2026-03-31T23:00:00Z'])(
  "keeps the bank's calendar date of %s",
  (written) => expect(linesOf(ofx([[written, '1']]))).toEqual(['2026-03-31 1.00 Shop']),
);

it('reads text that is not escaped, and is not misled by the account of a transfer', () => {
  const name = 'A&B <web> &amp; Co<BANKACCTTO><ACCTID>9</BANKACCTTO>';
  expect(read(ofx([['20260301', '1', 'x', name]])).statements).toMatchObject([
    { account: '4471', lines: [{ description: 'A&B <web> & Co', id: 'x' }] },
  ]);
});

it('converts an amount that is marked as foreign, and not one that is marked as converted', () => {
  const foreign = (tag) =>
    ofx([['20260301', '-10.00', '', `Shop<${tag}><CURRATE>1.125<CURSYM>EUR</${tag}>`]]);
  expect(linesOf(foreign('CURRENCY'))).toEqual(['2026-03-01 -11.25 Shop']);
  expect(linesOf(foreign('ORIGCURRENCY'))).toEqual(['2026-03-01 -10.00 Shop']);
});

it.each([
  [ofx([['20260301', '1']]).split('</BANKTRANLIST>')[0], /cut short/],
  [ofx([['20260230', '1']]), /line 6: DTPOSTED is "20260230"/],
  [ofx([['20260301', '']]), /line 6: this transaction has no TRNAMT/],
  [ofx([['20260301', 'n/a']]), /line 6: TRNAMT is "n\/a"/],
  ['<OFX><STATUS><SEVERITY>ERROR<MESSAGE>Locked</STATUS></OFX>', /no statement; the bank says "Locked"/],
])('refuses a bad file (%#)', (text, message) => expect(() => read(text)).toThrow(message));

const correcting = (id, action) => `Shop<CORRECTFITID>${id}<CORRECTACTION>${action}`;

it.each([
  ['REPLACE', '1', ['5.00', '-10.00']],
  ['DELETE', '1', ['5.00']],
  ['REPLACE', 'of last month', ['-100.00', '5.00', '-10.00']],
  ['DELETE', 'of last month', ['-100.00', '5.00']],
])('follows a correction that says %s %s', (action, id, amounts) => {
  const file = ofx([
    ['20260301', '-100', '1'],
    ['20260301', '5', '2'],
    ['20260302', '-10', '3', correcting(id, action)],
  ]);
  expect(amountsOf(file)).toEqual(amounts);
  expect(read(file).warnings).toEqual([expect.stringMatching(`line 8: the bank corrects its line ${id}`)]);
});

it('leaves out pending transactions and holds', () => {
  const pending =
    '<BANKTRANLISTP><STMTTRNP><TRNTYPE>POS<DTTRAN>20260302<TRNAMT>-3<NAME>Cafe</STMTTRNP></BANKTRANLISTP>';
  const file = ofx([
    ['20260301', '1'],
    ['20260301', '-2', '', 'Hotel<TRNTYPE>HOLD'],
  ]).replace('<LEDGERBAL>', `${pending}$&`);
  expect(amountsOf(file)).toEqual(['1.00']);
  expect(read(file).warnings).toEqual(Array(2).fill(expect.stringMatching(/not booked/)));
});

it('advises --negate for amounts without signs only where their types make that right', () => {
  const typed = (...types) =>
    ofx(
      types.map((type) => ['20260301', '5', '', `Shop<TRNTYPE>${type}`]),
      { balance: '9' },
    );
  expect(read(typed('DEBIT', 'CREDIT')).warnings).toEqual([expect.stringMatching(/--negate/)]);
  expect(read(typed('DEBIT', 'CREDIT'), { negate: true })).toMatchObject({
    statements: [{ closingBalance: '9.00', lines: [{ amount: '-5.00' }, { amount: '5.00' }] }],
    warnings: [],
  });
  expect(read(typed('DEBIT', 'XFER')).warnings).toEqual([expect.stringMatching(/check the signs$/)]);
});

const trade = '<BUYSTOCK><INVBUY><TOTAL>-50</INVBUY></BUYSTOCK><TRANSFER><UNITS>1</TRANSFER>';
const loan =
  '<LOANSTMTRS><LOANTRANLIST><LOANSTMTTRN><DTPOSTED>20260301<TRNAMT>9</LOANSTMTTRN></LOANTRANLIST></LOANSTMTRS>';

it('names what it leaves out beside the lines that it reads', () => {
  const cash = '<INVBANKTRAN><STMTTRN><DTPOSTED>20260301<TRNAMT>7</STMTTRN></INVBANKTRAN>';
  const failed = '<STATUS><SEVERITY>ERROR<MESSAGE>Closed</STATUS>';
  expect(read(`<OFX>${failed}<INVSTMTRS>${trade}${cash}</INVSTMTRS>${loan}</OFX>`)).toMatchObject({
    statements: [{ lines: [{ amount: '7.00' }] }],
    warnings: [/1 BUYSTOCK, 1 TRANSFER/, /1 LOANSTMTTRN/, /may be missing.*Closed/].map((each) =>
      expect.stringMatching(each),
    ),
  });
});

it.each([
  [`<OFX><INVSTMTRS>${trade}</INVSTMTRS></OFX>`, /INVSTMTRS \(1 BUYSTOCK, 1 TRANSFER\)/],
  [`<OFX>${loan}</OFX>`, /loan transactions of LOANSTMTRS/],
  ['<OFX><CCSTMTENDRS><CURDEF>USD</CCSTMTENDRS></OFX>', /no statement, but CCSTMTENDRS/],
  ['<OFX><STMTRS><OTHERTRN><TRNAMT>5</OTHERTRN></STMTRS></OFX>', /TRNAMT stands outside any STMTTRN/],
  [ofx([['20260301', '1', '2', correcting('1', 'MERGE')]]), /CORRECTACTION is "MERGE"/],
  [
    ofx([
      ['20260301', '1', '1'],
      ['20260301', '2', '1'],
      ['20260301', '1', '2', correcting('1', 'DELETE')],
    ]),
    /several transactions/,
  ],
  [ofx([['20260301', '1', '', 'Shop<CURRENCY><CURSYM>EUR</CURRENCY>']]), /in EUR, but no CURRATE/],
])('refuses by name what it does not handle (%#)', (text, message) =>
  expect(() => read(text)).toThrow(message),
);
