import { isNegative } from '@counterfoil/money';
import { InputError, quoted } from '@counterfoil/text';
import { withStatedBalances } from '../stated-balance';
import {
  checkLineCount,
  negated,
  tableCellsMax,
  type BankFile,
  type BankLine,
  type BankSource,
} from '../statement';
import { Table } from '../table';
import { decisionsOf, rulesOf } from '../table-decisions';
import { TableReader } from '../table-reader';
import { statementsOf } from '../table-statements';
import { readWithRules } from '../table-with-rules';

export function readTable(text: string, source: BankSource, format: BankFile['format']): BankFile {
  const file = asWritten(text, source, format);
  return source.negate ? { ...file, statements: file.statements.map(negated) } : file;
}

function asWritten(text: string, source: BankSource, format: BankFile['format']): BankFile {
  checkTableSize(text);
  if (source.rules !== undefined) {
    if ((source.dateOrder ?? source.decimalMark ?? source.columns) !== undefined)
      throw new InputError(
        'a table with rules follows them; put the date format, decimal mark and columns there',
      );
    const warnings: string[] = [];
    return {
      format,
      statements: readWithRules(text, source.name, source.rules, warnings),
      decisions: [],
      warnings,
    };
  }
  const reader = new TableReader(new Table(text, source.name), source);
  const { table, columns, lines, warnings } = reader;
  const account = columns.account === undefined ? undefined : table.values(columns.account)[0];
  const statements = statementsOf(withStatedBalances(lines, table), warnings).map((statement) => ({
    account,
    ...statement,
  }));
  const isUnproven = columns.amount !== undefined && (columns.direction ?? columns.balance) === undefined;
  if (isUnproven && !source.negate) warnings.push(...doubtsAboutSigns(lines));
  const separator = format === 'csv' ? [`separator ${quoted(table.separator)}`] : [];
  const rules = rulesOf(reader, source.negate);
  return { format, statements, decisions: [...separator, ...decisionsOf(reader)], warnings, rules };
}

function doubtsAboutSigns(lines: BankLine[]): string[] {
  const negative = lines.filter(({ amount }) => isNegative(amount));
  if (negative.length === 0)
    return lines.length > 0
      ? ['no amount is negative, so all are read as money in; --negate reads them as money out']
      : [];
  const isLikeCard =
    negative.length * 2 <= lines.length &&
    negative.some(({ description }) => /thank you|autopay|payment received|^payment$/i.test(description));
  return isLikeCard ? ['this looks like a card whose charges are positive; if so, give --negate'] : [];
}

/** Before it is parsed, which takes many times its size. */
function checkTableSize(text: string): void {
  const countOf = (pattern: RegExp): number => {
    let count = 0;
    while (count <= tableCellsMax && pattern.test(text)) count++;
    return count;
  };
  checkLineCount(countOf(/[^\r\n](?:[\r\n]|$)/g));
  if (countOf(/[,;\t|]/g) > tableCellsMax)
    throw new InputError(`a table may have at most ${tableCellsMax} cells`);
}
