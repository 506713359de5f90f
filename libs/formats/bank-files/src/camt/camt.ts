/** ISO 20022 statements (camt.053), and the reports and notifications (052, 054) that share their entries. */
import type { IsoDate } from '@counterfoil/calendar';
import { dateOf, decimalOf, optional, readXml, type XmlElement } from '@counterfoil/files';
import { InputError } from '@counterfoil/text';
import { showsMovements, totalsMismatch, type StatedTotals } from '../stated-totals';
import {
  checkLineCount,
  refuseIfEmpty,
  type BankFile,
  type BankLine,
  type BankStatement,
} from '../statement';
import { currencyIn, entryOf, signedAmount, type Entry } from './entries';

export function readCamt(text: string): BankFile {
  const entries = new Map<XmlElement, Entry[]>();
  let count = 0;
  const root = readXml(text, {
    isKnown: () => true,
    take(element, parent) {
      if (element.name !== 'Ntry') return false;
      if (!/^(Stmt|Rpt|Ntfctn)$/.test(parent.name))
        throw element.problem(`stands in ${parent.name}, which is not read`);
      checkLineCount(++count);
      if (!entries.has(parent)) entries.set(parent, []);
      entries.get(parent)?.push(entryOf(element));
      return true;
    },
  });
  const warnings: string[] = [];
  let unlisted: string | undefined;
  const statements = messagesUnder(root).flatMap((message) =>
    message.all('Stmt|Rpt|Ntfctn').flatMap((element) => {
      const own = entries.get(element) ?? [];
      entries.delete(element);
      const found = byCurrency(element, bookedLines(own, element, message, warnings), warnings);
      const [first = { lines: [] }, totals] = [found[0], totalsOf(element)];
      // The summary also counts what is not booked, and says nothing of currencies.
      if (found.length === 1 && first.lines.length === own.length)
        warnings.push(
          ...totalsMismatch(first.lines, totals).map((cause) => `line ${element.line}: ${cause}`),
        );
      const isCounted = /[1-9]/.test(element.text('TxsSummry/TtlNtries/NbOfNtries') ?? '');
      if (own.length === 0 && (isCounted || showsMovements(first, totals)))
        unlisted ??= `line ${element.line}: the balances or TxsSummry show movements, but no Ntry lists them`;
      warnings.push(...remarksOn(element, message));
      return found;
    }),
  );
  for (const stray of entries.keys()) throw stray.problem('stands outside any camt.052, 053 or 054 message');
  if (statements.length === 0) throw new InputError('this camt file holds no statement');
  refuseIfEmpty(statements, unlisted);
  return { format: 'camt', statements, decisions: [], warnings };
}

/** Some banks put the document inside an envelope. */
function messagesUnder(element: XmlElement): XmlElement[] {
  return element.name.startsWith('BkToCstmr') ? [element] : element.children.flatMap(messagesUnder);
}

function bookedLines(
  entries: Entry[],
  statement: XmlElement,
  message: XmlElement,
  warnings: string[],
): (BankLine & { currency?: string })[] {
  const dateOfStatement = (line: number): IsoDate => {
    const stated = statement.first('FrToDt/ToDtTm', 'CreDtTm') ?? message.first('GrpHdr/CreDtTm');
    if (stated === undefined)
      throw new InputError(`line ${line}: Ntry has no BookgDt, and its statement has no date either`);
    warnings.push(`line ${line}: an entry has no date, and takes that of its statement, ${dateOf(stated)}`);
    return dateOf(stated);
  };
  return entries.flatMap(({ line, status, date, ...rest }) => {
    if (status === 'BOOK') return { date: date ?? dateOfStatement(line), ...rest };
    warnings.push(`line ${line}: left out an entry that is not booked (${status})`);
    return [];
  });
}

function totalsOf(statement: XmlElement): StatedTotals {
  const sumOf = (name: string): string | undefined =>
    optional(statement.first(`TxsSummry/${name}/Sum`), decimalOf);
  return { in: sumOf('TtlCdtNtries'), out: sumOf('TtlDbtNtries') };
}

function remarksOn(statement: XmlElement, message: XmlElement): string[] {
  const place = `line ${statement.line}`;
  const copy = statement.text('CpyDplctInd');
  const pages = statement.first('StmtPgntn|RptPgntn|NtfctnPgntn') ?? message.first('GrpHdr/MsgPgntn');
  const goesOn = /^(false|0)$/i.test(pages?.text('LastPgInd') ?? '');
  return [
    ...(copy === undefined ? [] : [`${place}: the statement is a copy or a duplicate (CpyDplctInd ${copy})`]),
    ...(goesOn
      ? [`${place}: this is page ${pages?.text('PgNb') ?? 1} of the statement, and more follow`]
      : []),
  ];
}

function byCurrency(
  statement: XmlElement,
  entries: (BankLine & { currency?: string })[],
  warnings: string[],
): BankStatement[] {
  const balances = statement.all('Bal');
  const usual =
    statement.text('Acct/Ccy')?.toUpperCase() ?? entries[0]?.currency ?? optional(balances[0], currencyIn);
  const groups = new Map<string | undefined, BankLine[]>(entries.length === 0 ? [[usual, []]] : []);
  for (const { currency = usual, ...line } of entries) {
    if (!groups.has(currency)) groups.set(currency, []);
    groups.get(currency)?.push(line);
  }
  return [...groups].map(([currency, lines]) => {
    const withCode = (...codes: string[]): XmlElement[] => {
      const all = balances.filter((each) =>
        codes.includes(each.text('Tp/CdOrPrtry/Cd', 'Tp/Cd')?.toUpperCase() ?? ''),
      );
      const own = all.filter((each) => (currencyIn(each) ?? currency) === currency);
      if (own.length > 0 || groups.size > 1 || all[0] === undefined) return own;
      warnings.push(
        `line ${all[0].line}: a balance in ${currencyIn(all[0])} is taken for that of the lines in ${currency}`,
      );
      return all;
    };
    const closing =
      withCode('CLBD').at(-1) ?? (statement.name === 'Rpt' ? withCode('ITBD').at(-1) : undefined);
    return {
      account: statement.text('Acct/Id/IBAN', 'Acct/Id/Othr|PrtryAcct/Id', 'Acct/Id/BBAN'),
      currency,
      openingBalance: optional(withCode('OPBD')[0] ?? withCode('PRCD')[0], signedAmount),
      closingBalance: optional(closing, signedAmount),
      closingDate: optional(closing?.first('Dt/Dt|DtTm'), dateOf),
      lines,
    };
  });
}
