/** ISO 20022 statements (camt.053), and the reports and notifications (052, 054) that share their entries. */
import { dateOf, decimalOf, optional, readXml, type XmlElement } from '@counterfoil/files';
import { absolute, negate, type Quantity } from '@counterfoil/money';
import { InputError } from '@counterfoil/text';
import { described, plainText, type BankFile, type BankLine, type BankStatement } from './statement';

const textsMax = 20;

type Entry = BankLine & { currency?: string };

export function readCamt(text: string): BankFile {
  const warnings: string[] = [];
  const entries = new Map<XmlElement, Entry[]>();
  const root = readXml(text, {
    isKnown: () => true,
    take(element, parent) {
      if (element.name !== 'Ntry') return false;
      const status = element.text('Sts/Cd|Prtry', 'Sts')?.toUpperCase() ?? 'BOOK';
      if (!entries.has(parent)) entries.set(parent, []);
      if (status === 'BOOK') entries.get(parent)?.push(entryOf(element));
      else warnings.push(`line ${element.line}: left out an entry that is not booked (${status})`);
      return true;
    },
  });
  const statements = statementsUnder(root).flatMap((each) => byCurrency(each, entries.get(each) ?? []));
  if (statements.length === 0) throw new InputError('this camt file holds no statement');
  return { format: 'camt', statements, decisions: [], warnings };
}

/** Some banks put the document inside an envelope. */
function statementsUnder(element: XmlElement): XmlElement[] {
  return element.name.startsWith('BkToCstmr')
    ? element.all('Stmt|Rpt|Ntfctn')
    : element.children.flatMap(statementsUnder);
}

const currencyIn = (element: XmlElement): string | undefined =>
  element.first('Amt')?.attribute('Ccy')?.toUpperCase();

function byCurrency(statement: XmlElement, entries: Entry[]): BankStatement[] {
  const balances = statement.all('Bal');
  const usual =
    statement.text('Acct/Ccy')?.toUpperCase() ?? entries[0]?.currency ?? optional(balances[0], currencyIn);
  const groups = new Map<string | undefined, BankLine[]>(entries.length === 0 ? [[usual, []]] : []);
  for (const { currency = usual, ...line } of entries) {
    if (!groups.has(currency)) groups.set(currency, []);
    groups.get(currency)?.push(line);
  }
  return [...groups].map(([currency, lines]) => {
    const balance = (...codes: string[]): XmlElement | undefined =>
      balances.findLast(
        (each) =>
          codes.includes(each.text('Tp/CdOrPrtry/Cd', 'Tp/Cd')?.toUpperCase() ?? '') &&
          (groups.size === 1 || currencyIn(each) === currency),
      );
    const closing = balance('CLBD') ?? (statement.name === 'Rpt' ? balance('ITBD') : undefined);
    return {
      account: statement.text('Acct/Id/IBAN', 'Acct/Id/Othr|PrtryAcct/Id', 'Acct/Id/BBAN'),
      currency,
      openingBalance: optional(balance('OPBD', 'PRCD'), signedAmount),
      closingBalance: optional(closing, signedAmount),
      closingDate: optional(closing?.first('Dt/Dt|DtTm'), dateOf),
      lines,
    };
  });
}

/** The indicator gives the direction of a reversal too, so RvslInd changes nothing. */
function signedAmount(element: XmlElement): Quantity {
  const size = absolute(decimalOf(element.required('Amt')));
  return element
    .required('CdtDbtInd')
    .as('CRDT or DBIT', (word) =>
      /^crdt$/i.test(word) ? size : /^dbit$/i.test(word) ? negate(size) : undefined,
    );
}

/** A batch is one line, as it is on the account. */
function entryOf(entry: XmlElement): Entry {
  const amount = signedAmount(entry);
  const details = entry.all('NtryDtls/TxDtls');
  const only = details.length === 1 ? details[0] : undefined;
  const isIncoming = !amount.startsWith('-') !== /^(true|1)$/i.test(entry.text('RvslInd') ?? '');
  const side = isIncoming ? 'Dbtr' : 'Cdtr';
  const name = only?.text(`RltdPties/${side}/Nm`, `RltdPties/${side}/Pty/Nm`, `RltdPties/Ultmt${side}/Nm`);
  const remittance = ['RmtInf/Ustrd', 'RmtInf/Strd/CdtrRefInf/Ref', 'RmtInf/Strd/RfrdDocInf/Nb']
    .flatMap((path) => entry.all(`NtryDtls/TxDtls/${path}`))
    .slice(0, textsMax)
    .map(({ value }) => value);
  const remark = entry.text('AddtlNtryInf') ?? only?.text('AddtlTxInf');
  const id = entry.text('AcctSvcrRef') ?? only?.text('Refs/AcctSvcrRef');
  return {
    date: dateOf(entry.required('BookgDt/Dt|DtTm', 'ValDt/Dt|DtTm')),
    amount,
    description:
      described([name, ...remittance, only && remittance.length > 0 ? undefined : remark]) ||
      described([entry.text('NtryRef', 'BkTxCd/Prtry/Cd')]),
    id: id === undefined || /^(NONREF|NOTPROVIDED)$/i.test(id) ? undefined : plainText(id),
    name: name && plainText(name),
    currency: currencyIn(entry),
  };
}
