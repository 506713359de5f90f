import { filesInMemory, JournalError, readJournal } from '@counterfoil/journal';
import type { Entry } from '@counterfoil/ledger';
import { isZero, negate } from '@counterfoil/money';
import { InputError } from '@counterfoil/text';
import { plainText, type BankLine, type BankSource, type BankStatement, type RulesFiles } from '../statement';
import { withStatedBalances } from './balance-column';
import { layoutOf } from './layout';
import { breaksIn, statementsOf, type TableLine } from './statements';

const isUnknown = (account: string): boolean => /^(expenses|income):unknown$/.test(account);

/** A statement's line is the first posting of the entry that hledger's rules make of a row. */
export function readWithRules(
  text: string,
  { name: path, negate: isNegated }: BankSource,
  rules: RulesFiles,
  warnings: string[],
): BankStatement[] {
  const [rulesFile = ''] = rules.keys();
  const files = filesInMemory(new Map([...rules, [path, text]]));
  const root = `${/\.tsv$/i.test(path) ? 'tsv' : /\.ssv$/i.test(path) ? 'ssv' : 'csv'}:${path}`;
  let journal;
  try {
    journal = readJournal({
      files,
      roots: [root],
      today: '1970-01-01',
      options: [['rules-file', rulesFile]],
    });
  } catch (error) {
    throw error instanceof JournalError ? new InputError(error.message) : error;
  }
  for (const { line, cause } of journal.warnings) warnings.push(`line ${line}: ${cause}`);
  const accounts = new Set<string>();
  const lines = journal.items.flatMap(({ kind, data, line }): TableLine[] => {
    const first = kind === 'entry' ? data.postings[0] : undefined;
    if (
      kind !== 'entry' ||
      first === undefined ||
      (first.amountInferred && data.postings.every((each) => each.amountInferred))
    ) {
      warnings.push(`line ${line}: left out a row that has no amount`);
      return [];
    }
    if (!isUnknown(first.account)) accounts.add(first.account);
    const { quantity: amount, commodity: currency } = first.amount;
    const [description, id] = [plainText(data.description), data.code && plainText(data.code)];
    const balance = first.assertion?.quantity;
    return [{ line, date: data.date, amount, description, id, currency, balance, parts: partsOf(data) }];
  });
  // The entries come sorted by date. In the order of the file, their balances can say which of one day came first.
  const inFileOrder = lines.some(({ balance }) => balance)
    ? lines.toSorted((a, b) => a.line - b.line)
    : lines;
  return statementsOf(signed(withBalancesOf(text, path, inFileOrder), isNegated, warnings), warnings).map(
    (statement) => ({
      ...statement,
      ledgerAccounts: [...accounts],
    }),
  );
}

/** Balances that move against the amounts are turned to suit them. */
function signed(lines: TableLine[], isNegated: boolean | undefined, warnings: string[]): TableLine[] {
  const turned = (): TableLine[] =>
    lines.map((line) => ({ ...line, balance: line.balance && negate(line.balance) }));
  const isAgainst = breaksIn(lines) > 0 && breaksIn(turned()) === 0;
  if (isAgainst && isNegated === undefined)
    warnings.push(
      'the balance moves against the amounts, and is taken for what is owed; if money out is positive in this file, give --negate',
    );
  return isAgainst ? turned() : lines;
}

function withBalancesOf(text: string, path: string, lines: TableLine[]): TableLine[] {
  try {
    const [table] = lines.some(({ balance }) => balance) ? [] : layoutOf(text, path).tables;
    return table === undefined ? lines : withStatedBalances(lines, table);
  } catch (error) {
    // Rules can read a table that has no recognisable shape.
    if (error instanceof InputError) return lines;
    throw error;
  }
}

function partsOf({ postings: [first, ...others] }: Entry): BankLine['parts'] {
  const parts = others.filter(({ amount, kind }) => !isZero(amount.quantity) && kind === undefined);
  const isMapped = parts.every(
    ({ account, amount }) => !isUnknown(account) && amount.commodity === first?.amount.commodity,
  );
  if (parts.length === 0 || !isMapped) return undefined;
  return parts.map(({ account, amount }) => ({ account, amount: negate(amount.quantity) }));
}
