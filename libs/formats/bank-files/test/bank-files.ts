import { utils, write } from '@e965/xlsx';
import { strToU8, zipSync } from 'fflate';

/** Each line is [date, amount, id, name]. */
export const ofx = (lines, { balance = '', account = '4471', currency = 'USD' } = {}) => `OFXHEADER:100
DATA:OFXSGML
CHARSET:1252

<OFX><BANKMSGSRSV1><STMTTRNRS><STMTRS><CURDEF>${currency}<BANKACCTFROM><ACCTID>${account}</BANKACCTFROM><BANKTRANLIST>
${lines.map(([date, amount, id = '', name = 'Shop']) => `<STMTTRN><DTPOSTED>${date}<TRNAMT>${amount}<FITID>${id}<NAME>${name}</STMTTRN>`).join('\n')}
</BANKTRANLIST><LEDGERBAL><BALAMT>${balance}<DTASOF>${
  lines
    .map(([date]) => date)
    .sort()
    .at(-1) ?? ''
}</LEDGERBAL></STMTRS></STMTTRNRS></BANKMSGSRSV1></OFX>`;

const balance = (code, amount, side) =>
  `<Bal><Tp><CdOrPrtry><Cd>${code}</Cd></CdOrPrtry></Tp><Amt Ccy="EUR">${amount}</Amt><CdtDbtInd>${side}</CdtDbtInd><Dt><Dt>2026-03-31</Dt></Dt></Bal>`;

export const camtEntry = (amount, side, rest = '', status = 'BOOK') =>
  `<Ntry><Amt Ccy="EUR">${amount}</Amt><CdtDbtInd>${side}</CdtDbtInd><Sts><Cd>${status}</Cd></Sts>
<BookgDt><DtTm>2026-03-31T23:30:00-08:00</DtTm></BookgDt>${rest}</Ntry>`;

export const camt = (...entries) => `<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.08"><BkToCstmrStmt><Stmt>
<Acct><Id><IBAN>DE00123</IBAN></Id></Acct>${balance('OPBD', '10.00', 'CRDT')}${balance('CLBD', '20.00', 'DBIT')}
${entries.join('\n')}</Stmt></BkToCstmrStmt></Document>`;

/** A cell is text, a number, or `{ date }`, `{ error }` or `{ raw }`. */
export function workbook(sheets, { is1904 = false } = {}) {
  const cell = (value) => {
    if (typeof value === 'string') return `<c t="inlineStr"><is><t>${value}</t></is></c>`;
    if (value.error) return `<c t="e"><v>${value.error}</v></c>`;
    return `<c s="${value.date ? 1 : 0}"><v>${value.date ?? value.raw ?? value}</v></c>`;
  };
  const names = Object.keys(sheets);
  const each = (form) => names.map(form).join('');
  const parts = {
    'xl/workbook.xml': `<workbook xmlns:r="r"><workbookPr date1904="${is1904}"/><sheets>${each((name, at) => `<sheet name="${name}" r:id="s${at}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships><Relationship Id="x" Type="t/styles" Target="styles.xml"/>${each((_, at) => `<Relationship Id="s${at}" Target="/xl/s${at}.xml"/>`)}</Relationships>`,
    'xl/styles.xml': '<styleSheet><cellXfs><xf numFmtId="4"/><xf numFmtId="14"/></cellXfs></styleSheet>',
  };
  for (const [at, name] of names.entries())
    parts[`xl/s${at}.xml`] =
      `<worksheet><sheetData>${sheets[name].map((row) => `<row>${row.map(cell).join('')}</row>`).join('')}</sheetData></worksheet>`;
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])));
}

export const mt940 = `{1:F01BANKNL2AXXXX0000000000}{2:I940BANKNL2AXXXXN}{4:
:20:MARCH
:25:NL00BANK0123456789EUR
:28C:7/1
:60F:D251230EUR100,
:61:2512310102DR40,5NTRFNONREF//B1
:86:177?00UEBERWEISUNG?20EREF+NOTPROVIDED?21SVWZ+Rechnung 17 für Mehl un?22d Salz?32Müh
le Nord
:61:260102C1200,00NTRF42//B2
Supplement
:86:/CNTP/NL11BANK0000000001/BANKNL2A/Harbour BV/Delft//REMI/USTD//Invoice 42/
:61:260103RC10,00NMSCNONREF
:86:Sent back at 09
:25:00 today
:62F:C260103EUR1049,50
:86:About the statement
-}
`;

export const bai2 = `01,BANK,CUST,260303,0800,1,,,2/
02,CUST,BANK,1,260302,2400,EUR,2/
03,123456,,010,-10000,,,015,+106000,,/
88,100,120000,1,S,1,2,3,400,4000,1,/
16,475,4000,V,260304,,B1,101,Flour, salt 1/2
88,and Café
16,165,120000,D,2,0,100000,1,20000,B2,Harbour/
49,344000,6/
03,777,JPY/
16,495,500,,,,Wire/
49,500,3/
98,344500,2,11/
99,344500,1,13/
`;

export const qif = `!Option:AutoSwitch
!Account
NCurrent
TBank
^
!Clear:AutoSwitch
!Type:Bank
D3/ 1' 6
T100.00
POpening Balance
L[Current]
^
D3/14' 6
U-1,200.00
T-1,200.00
PCafé
MRent
SRent
$-1,000.00
SPower
$-200.00
^
!Type:Cat
NRent
DWhat the shop costs
^
!Account
NVisa
TCCard
^
!Type:CCard
D03/02/2006
T-4.5
LFood
^
`;

/** Each sheet is a list of rows, with cells as in `workbook`. */
export function oldWorkbook(sheets, { is1904 = false, bookType = 'biff8' } = {}) {
  const cell = (value) =>
    value.error ? { t: 'e', v: 0x2a } : value.date ? { t: 'n', v: value.date, z: 'm/d/yy' } : value;
  const book = utils.book_new();
  for (const [name, rows] of Object.entries(sheets))
    utils.book_append_sheet(book, utils.aoa_to_sheet(rows.map((row) => row.map(cell))), name);
  book.Workbook = { WBProps: { date1904: is1904 } };
  return write(book, { type: 'buffer', bookType });
}

export const webPage = `<html><head><style>td { color: red }</style></head><body>
<table><tr><td colspan=3>Statement &amp; notes</table>
<TABLE><tr><th>Date<th>Text<th>Amount</tr>
<tr><td>2026-03-02</td><td rowspan="2"><b>Caf&eacute;</b><br>Nord</td><td>-4,50&nbsp;</td></tr>
<tr><td>2026-03-14</td><td class=n>1&nbsp;250,00</td></tr></TABLE></body></html>`;

export const xmlSpreadsheet = `<?xml version="1.0"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
<Worksheet ss:Name="March"><Table>
<Row><Cell><Data ss:Type="String">Date</Data></Cell><Cell ss:MergeAcross="1"><Data ss:Type="String">Text</Data></Cell><Cell><Data ss:Type="String">Amount</Data></Cell></Row>
<Row ss:Index="3"><Cell><Data ss:Type="DateTime">2026-03-02T00:00:00.000</Data></Cell><Cell><Data ss:Type="String">Café</Data></Cell><Cell ss:Index="4"><Data ss:Type="Number">-4.4999999999999996</Data></Cell></Row>
</Table></Worksheet></Workbook>`;
