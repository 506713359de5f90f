/** An entry (Ntry) is what the bank booked. Its details break that amount down, and never change it. */
import type { IsoDate } from '@counterfoil/calendar';
import { dateOf, decimalOf, optional, type XmlElement } from '@counterfoil/files';
import { absolute, isNegative, negate, type Quantity } from '@counterfoil/money';
import { quoted } from '@counterfoil/text';
import { described, plainText, type BankLine } from '../statement';

export interface Entry extends Omit<BankLine, 'date'> {
  line: number;
  /** Both of an entry's dates are optional. */
  date?: IsoDate;
  currency?: string;
  status: string;
}

const textsMax = 20;

export const currencyIn = (element: XmlElement): string | undefined =>
  element.first('Amt')?.attribute('Ccy')?.toUpperCase();

/** The indicator gives the direction of a reversal too, so RvslInd changes nothing. */
export function signedAmount(element: XmlElement): Quantity {
  const written = decimalOf(element.required('Amt'));
  const isOut = element
    .required('CdtDbtInd')
    .as('CRDT or DBIT', (word) => (/^(crdt|dbit)$/i.test(word) ? /^d/i.test(word) : undefined));
  if (isNegative(written) && !isOut) throw element.problem('is marked CRDT, but its Amt is negative');
  return isOut ? negate(absolute(written)) : written;
}

function statusOf(entry: XmlElement): string {
  const status = entry.text('Sts/Cd|Prtry', 'Sts')?.toUpperCase() ?? 'BOOK';
  if (/^(BOOK(ED)?|PDNG|PENDING|INFO|FUTR)$/.test(status)) return status.replace('BOOKED', 'BOOK');
  throw entry.problem(`has the status (Sts) ${quoted(status)}, which does not say whether it is booked`);
}

/** A batch is one line, as it is on the account. */
export function entryOf(entry: XmlElement): Entry {
  const [status, line, currency] = [statusOf(entry), entry.line, currencyIn(entry)];
  if (status !== 'BOOK') return { line, status, currency, amount: '0', description: '' };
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
    ...{ line, status, currency, amount },
    date: optional(entry.first('BookgDt/Dt|DtTm', 'ValDt/Dt|DtTm'), dateOf),
    description:
      described([name, ...remittance, only && remittance.length > 0 ? undefined : remark]) ||
      described([entry.text('NtryRef', 'BkTxCd/Prtry/Cd')]),
    id: id === undefined || /^(NONREF|NOTPROVIDED)$/i.test(id) ? undefined : plainText(id),
    name: name && plainText(name),
  };
}
