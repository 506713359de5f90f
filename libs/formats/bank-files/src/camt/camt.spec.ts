import { strToU8, zipSync } from 'fflate';
import { camt, camtEntry } from '../../test/bank-files';
import { linesOf, read } from '../../test/reading';

const details = (text) => `<TxDtls><Amt Ccy="EUR">15</Amt><RmtInf><Ustrd>${text}</Ustrd></RmtInf></TxDtls>`;
const batch = camtEntry('30', 'DBIT', `<NtryDtls>${details('Rent')}${details('Power')}</NtryDtls>`);

it("reads a batch as one line on the bank's date, and leaves out what is not booked", () => {
  expect(read(camt(batch, camtEntry('5', 'CRDT', '', 'PDNG')))).toMatchObject({
    statements: [
      {
        ...{ account: 'DE00123', currency: 'EUR', openingBalance: '10.00', closingBalance: '-20.00' },
        lines: [{ date: '2026-03-31', amount: '-30.00', description: 'Rent Power' }],
      },
    ],
    warnings: [expect.stringMatching(/not booked/)],
  });
});

it('warns when the balances do not agree with the lines', () => {
  expect(read(camt(camtEntry('1', 'CRDT'))).warnings).toEqual([expect.stringMatching(/11.00.*-20.00/)]);
});

it('reads several from a zip file', () => {
  expect(linesOf(zipSync({ 'a.xml': strToU8(camt(batch)), 'b.xml': strToU8(camt(batch)) }))).toHaveLength(2);
});

it('names the members of a zip file that it leaves out', () => {
  const archive = zipSync({ 'a.xml': strToU8(camt(batch)), 'b.pdf': strToU8('%PDF-') });
  expect(read(archive).warnings).toEqual(['left out "b.pdf", which is not a camt file']);
});

it('takes the direction of a reversal from its indicator, and adds no charges to what was booked', () => {
  const charged =
    '<RvslInd>true</RvslInd><Chrgs><Rcrd><Amt Ccy="EUR">2</Amt><ChrgInclInd>false</ChrgInclInd></Rcrd></Chrgs>';
  expect(linesOf(camt(camtEntry('30', 'DBIT', charged)))).toEqual(['2026-03-31 -30.00']);
});

it.each([
  [
    '<TxsSummry><TtlDbtNtries><Sum>45</Sum></TtlDbtNtries></TxsSummry>',
    /30.00 of money out, but the bank's total is 45.00/,
  ],
  ['<CpyDplctInd>DUPL</CpyDplctInd>', /copy or a duplicate/],
  ['<StmtPgntn><PgNb>2</PgNb><LastPgInd>false</LastPgInd></StmtPgntn>', /page 2 .* more follow/],
])('warns of %s', (element, warning) => {
  expect(read(camt(element, batch)).warnings).toEqual([expect.stringMatching(warning)]);
});

it.each([
  [camt(), /show movements, but no Ntry/],
  [camt(camtEntry('30', 'DBIT', '', 'XYZ')), /status \(Sts\) "XYZ"/],
  [camt(camtEntry('-30', 'CRDT')), /CRDT, but its Amt is negative/],
  [camt(`<Other>${batch}</Other>`), /Ntry stands in Other/],
  [camt(batch.replace(/<BookgDt>.*<\/BookgDt>/, '')), /no BookgDt, and its statement has no date/],
  [
    '<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.086.001.02"><BkSvcsBllgStmt/></Document>',
    /camt.086 message/,
  ],
])('refuses by name what it does not handle (%#)', (text, message) =>
  expect(() => read(text)).toThrow(message),
);
