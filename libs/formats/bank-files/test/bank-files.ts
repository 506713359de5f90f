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
