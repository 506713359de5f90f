/** The readers of bank files and e-invoices. */
import { readFileSync } from 'node:fs';
import { readBankFile } from '@counterfoil/bank-files';
import { isIsoDate } from '@counterfoil/calendar';
import { readEInvoice, trialPostingsOf, xmlOfEInvoice } from '@counterfoil/e-invoices';
import { isQuantity } from '@counterfoil/money';
import { strFromU8, unzipSync, zipSync } from 'fflate';
import {
  bai2,
  camt,
  camtEntry,
  mt940,
  ofx,
  oldWorkbook,
  qif,
  webPage,
  workbook,
  xmlSpreadsheet,
} from '../../libs/formats/bank-files/test/bank-files';
import { ciiInvoice, ciiLine, ublInvoice } from '../../libs/formats/e-invoices/test/einvoices';

function readStatements(bytes) {
  for (const { date, amount } of readBankFile(bytes, { name: 'file' }).statements.flatMap(
    ({ lines }) => lines,
  ))
    if (!isIsoDate(date) || !isQuantity(amount)) throw new Error(`It gave a line of ${amount} on ${date}`);
}

const details = '<NtryDtls><TxDtls><RmtInf><Ustrd>Rent</Ustrd></RmtInf></TxDtls></NtryDtls>';
const statement = camt(camtEntry('30', 'DBIT', details), camtEntry('5', 'CRDT', '', 'PDNG'));
const rows = [
  ['Date', 'Text', 'Amount'],
  [{ date: 46082 }, 'Rent', -12.5],
  [{ date: 46083 }, 'Pay', 1.1],
];
const sheets = workbook({ Bank: rows });
const xls = oldWorkbook({ Bank: rows });
const pdf = readFileSync('test/fixtures/einvoices/second-attachment.pdf');

export const fileTargets = {
  ofx: {
    seeds: [
      ofx(
        [
          ['20260301120000[-5:EST]', '-12.50', 'a', 'A &amp; B'],
          ['20260302', '+1,000.00'],
        ],
        { balance: '5.00' },
      ),
    ],
    run: readStatements,
  },
  camt: { seeds: [statement], run: readStatements },
  mt940: { seeds: [mt940], run: readStatements },
  bai2: { seeds: [bai2], run: readStatements },
  qif: { seeds: [qif], run: readStatements },
  xls: {
    seeds: [xls, oldWorkbook({ Bank: rows }, { bookType: 'biff5' }), webPage, xmlSpreadsheet],
    run: readStatements,
  },
  /** Each three bytes overwrite one byte of a workbook, since one whose sectors have moved seldom opens. */
  'xls-bytes': {
    seeds: ['\x00\x08\x00'],
    run(bytes) {
      const changed = Buffer.from(xls);
      for (let at = 0; at + 2 < bytes.length; at += 3)
        changed[bytes.readUInt16BE(at) % xls.length] = bytes[at + 2];
      readStatements(changed);
    },
  },
  tables: {
    seeds: [
      'Date,Description,Amount,Balance\n2026-03-01,"Rent, March",-100.00,900.00\n2026-03-02,Pay,"1,250.50",2150.50\n',
      'Konto;123\n\nBuchungstag;Verwendungszweck;Soll;Haben\n31.03.2026;Miete;1.200,00;\n13.03.2026;Lohn;;2.000,50\n',
      'Date\tPayee\tAmount\tCurrency\n03/31/2026\tShop\t(12.50)\tUSD\n03/13/2026\tRefund\t$4.00\tUSD\n',
    ],
    run: readStatements,
  },
  /** The parts of a workbook as text, each after a form feed and its path, since a mutated zip seldom opens. */
  sheets: {
    seeds: [
      Object.entries(unzipSync(sheets))
        .map(([path, xml]) => `${path}\n${strFromU8(xml)}`)
        .join('\f'),
    ],
    run(bytes) {
      const parts = bytes
        .toString('latin1')
        .split('\f', 20)
        .map((part) => /^([\w/.]{0,100})\n?(.*)/s.exec(part));
      const members = parts.map(([, path, xml]) => [
        `/${path}`.slice(path.includes('.') ? 1 : 0),
        Buffer.from(xml, 'latin1'),
      ]);
      readStatements(zipSync(Object.fromEntries(members), { level: 0 }));
    },
  },
  archives: {
    seeds: [sheets, zipSync({ 'a.xml': Buffer.from(statement) }, { level: 0 }), pdf],
    run: (bytes) => (bytes[0] === pdf[0] ? xmlOfEInvoice(bytes).then(readEInvoice) : readStatements(bytes)),
  },
  'e-invoices': {
    seeds: [ublInvoice, ciiInvoice({ lines: ciiLine('100') })],
    run: (bytes) => trialPostingsOf(readEInvoice(bytes)),
  },
};
