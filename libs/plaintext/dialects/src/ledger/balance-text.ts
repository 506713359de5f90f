/** The reports of accounts: balance, budget and cleared. */
import {
  coloured,
  holdingsOf,
  isLess,
  negated,
  percentage,
  plus,
  toHolding,
  type Format,
  type Value,
} from '@counterfoil/expressions';
import { absolute, round } from '@counterfoil/money';
import { alignRight } from '@counterfoil/text';
import { AccountTree, type AccountRow } from './listing/accounts';
import type { Pages } from './listing/line';
import { debitsAndCredits, itemOf, plotFormat } from './register-text';
import { Report } from './report';
import type { Request } from './request';

interface Columns {
  /** What stands before an account's name, and alone on the total line. */
  of(row: AccountRow): string;
  gap: string;
  rule: string;
}

const dashes = (widths: number[], gap: string): string => widths.map((width) => '-'.repeat(width)).join(gap);

export async function* accountsText(request: Request): AsyncIterable<string> {
  const format = plotFormat(request) ?? request.format('format', `${request.command ?? 'balance'}-format`);
  const report = await Report.open(request, { forAccounts: true });
  yield* report.inGroups((selected) => treeText(report, selected, format));
}

/** A format's sections are for an account, the total, and the rule above the total. */
export async function* treeText(
  report: Report,
  selected: Pages | undefined,
  format: [Format, ...Format[]] | undefined,
): AsyncIterable<string> {
  const { request } = report;
  const isFlat = request.has('flat');
  const tree = await AccountTree.of(report.listing, selected);
  const rows = tree.shown(isFlat);
  const columns = columnsOf(report);
  const [ofAccount, ofTotal = ofAccount, ofRule] = format ?? [];
  const lineOf = (row: AccountRow): string => {
    if (ofAccount !== undefined) return ofAccount.render(row.scope);
    const name = coloured(
      report.painted(isFlat ? row.account : row.partialName, 'blue'),
      report.isBoldAccount(row) && 'bold',
    );
    return `${columns.of(row)}${columns.gap}${isFlat ? '' : '  '.repeat(row.shownAncestors.length)}${name}\n`;
  };
  yield rows.map((row) => report.prefix(() => row.scope) + lineOf(row)).join('');
  if (rows.length <= 1 || request.has('no-total') || request.has('percent')) return;
  const { root } = tree;
  const rule =
    format === undefined
      ? `${' '.repeat(request.widths.prepend)}${columns.rule}\n`
      : (ofRule?.render(root.scope) ?? '');
  yield rule + report.prefix(() => root.scope) + (ofTotal?.render(root.scope) ?? `${columns.of(root)}\n`);
}

function columnsOf(report: Report): Columns {
  const { request } = report;
  const { prepend, amount, total } = request.widths;
  const { display } = request.environment;
  const totalOf = (row: AccountRow): Value => report.shown('displayTotal', row);
  const cell = (row: AccountRow, value: Value, width: number, laterWidth = width): string =>
    coloured(report.amountCell(value, width, laterWidth + prepend), report.isBoldAccount(row) && 'bold');

  if (request.command === 'budget') return budgetColumns(report);
  if (request.command === 'cleared') {
    const lastCleared = ({ dates }: AccountRow): string =>
      dates.latest_cleared ? display.shortDate(dates.latest_cleared) : ' '.repeat(9);
    const of = (row: AccountRow): string =>
      `${cell(row, itemOf(totalOf(row), 0), 16)}  ${cell(row, itemOf(totalOf(row), 1), 18, 36)}    ${lastCleared(row)}`;
    return { of, gap: '    ', rule: dashes([16, 16, 9], '    ') };
  }
  if (request.has('dc')) {
    const of = (row: AccountRow): string => {
      const pair = totalOf(row);
      const figures = [...debitsAndCredits(pair), plus(itemOf(pair, 0), itemOf(pair, 1))];
      return figures.map((figure, index) => cell(row, figure, 14, 14 + index * (1 + total))).join(' ');
    };
    return { of, gap: '  ', rule: dashes([44], '') };
  }
  if (request.has('time-report')) {
    const clock = (row: AccountRow, moment: string | undefined): string =>
      coloured(
        alignRight(moment ? display.shortDate(moment.slice(0, 10), moment.slice(11)) : '', 19),
        row.isLatestCheckoutCleared && 'bold',
      );
    const of = (row: AccountRow): string => {
      const { earliest_checkin: first, latest_checkout: last } = row.dates;
      if (row.parent === undefined) return '';
      return `${clock(row, first)}  ${clock(row, last)} ${row.isLatestCheckoutCleared ? '*' : ' '}  ${cell(row, totalOf(row), 8, 50)}`;
    };
    return { of, gap: '  ', rule: dashes([50], '') };
  }
  const width = Math.max(amount, 20);
  return { of: (row) => cell(row, totalOf(row), width), gap: '  ', rule: dashes([width], '') };
}

/** Actual, budgeted, the excess of the one over the other, and the share used. */
function budgetColumns(report: Report): Columns {
  const { display } = report.request.environment;
  const width = report.request.widths.amount;
  const shareOf = (actual: Value, budgeted: Value): string => {
    const isComparable =
      display.isTrue(budgeted) && [actual, budgeted].every((value) => holdingsOf(value).length === 1);
    const share = isComparable
      ? toHolding(
          percentage({ ...toHolding(actual), commodity: '' }, { ...toHolding(budgeted), commodity: '' }),
        )
      : undefined;
    const whole = share ? round(share.quantity, 0) : '0';
    const isSpent =
      share !== undefined && !isLess({ quantity: absolute(share.quantity), commodity: '' }, 100n);
    return report.painted(alignRight(whole === '0' ? whole : `${whole}%`, 5), isSpent && 'magenta');
  };
  const of = (row: AccountRow): string => {
    const pair = report.shown('displayTotal', row);
    const [actual, budgeted] = [itemOf(pair, 0), negated(itemOf(pair, 1))];
    const cells = [actual, budgeted, plus(itemOf(pair, 1), actual)].map((figure, index) =>
      report.amountCell(figure, width, width + index * (width + 1)),
    );
    return [...cells, shareOf(actual, budgeted)].join(' ');
  };
  return { of, gap: '  ', rule: dashes([12, 12, 12, 5], ' ') };
}
