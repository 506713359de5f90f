import { addDays, dateParts, monthNames, type IsoDate } from '@counterfoil/calendar';
import { payeeOf } from '@counterfoil/expressions';
import type { Amount } from '@counterfoil/money';
import { registerRows, type RegisterRow, type ReportSource } from '@counterfoil/reports';
import { alignLeft, alignRight } from '@counterfoil/text';
import type { AmountDisplay } from './amounts';
import { column } from './balance-text';
import type { Settings } from './settings';
import { shortenAccount, shortenEnd } from './shorten';

const dateWidth = 9;

export async function* registerText(
  source: ReportSource,
  settings: Settings,
  display: AmountDisplay,
): AsyncIterable<string> {
  const layout = new RegisterLayout(settings.columns, display);
  for await (const page of registerRows(source, settings.query)) {
    let text = '';
    let amounts: Amount[] = [];
    for (const [index, row] of page.entries()) {
      amounts.push(row.amount);
      // An account's commodities in one period share a line.
      const next = page[index + 1];
      if (row.period !== undefined && next?.account === row.account && next.key.when === row.key.when)
        continue;
      if (settings.has('empty') || amounts.some(display.shows)) text += layout.line(row, amounts);
      amounts = [];
    }
    yield text;
  }
}

class RegisterLayout {
  private readonly payeeWidth: number;
  private readonly accountWidth: number;
  private readonly amountWidth: number;
  private readonly accountCells = new Map<string, string>();
  private lastGroup = '';

  /** The columns are fixed shares of the width. Any excess comes off the account and, less so, the payee. */
  constructor(
    columns: number,
    private readonly display: AmountDisplay,
  ) {
    const [payee = 0, account = 0, amount = 0] = [0.263157, 0.302631, 0.157894].map((share) =>
      Math.floor(columns * share),
    );
    const excess = Math.max(0, dateWidth + payee + account + 2 * amount + 4 - columns);
    this.payeeWidth = payee - Math.floor(excess / 3);
    this.accountWidth = account - excess + Math.floor(excess / 3);
    this.amountWidth = amount;
  }

  line(row: RegisterRow, amounts: Amount[]): string {
    const { payeeWidth, accountWidth, amountWidth, display } = this;
    const [date, payee] = this.heading(row);
    const amount = column(display.lines(amounts), amountWidth);
    const fullWidth = dateWidth + payeeWidth + accountWidth + 2 * amountWidth + 4;
    const total = display
      .lines(row.total)
      .map((line, index) => alignRight(line, index === 0 ? amountWidth : fullWidth));
    const payeeCell = alignLeft(shortenEnd(payee, payeeWidth), payeeWidth);
    return `${alignLeft(date, dateWidth)} ${payeeCell} ${this.accountCell(row)} ${amount} ${total.join('\n')}\n`;
  }

  /** Date and payee stand only on the first line of an entry or period. */
  private heading({ item, period, key }: RegisterRow): [date: string, payee: string] {
    const group = `${item?.position ?? ''} ${key.when}`;
    const isFirst = group !== this.lastGroup;
    this.lastGroup = group;
    if (!isFirst) return ['', item?.posting.tags?.['Payee'] ?? ''];
    if (item === undefined) return [shortDate(period.begin), `- ${shortDate(addDays(period.end, -1))}`];
    return [shortDate(key.when), payeeOf(item) || '<Unspecified payee>'];
  }

  private accountCell({ account, item }: RegisterRow): string {
    const brackets = { real: '', virtual: '()', 'balanced-virtual': '[]' }[item?.posting.kind ?? 'real'];
    let cell = this.accountCells.get(brackets + account);
    if (cell === undefined) {
      const name = brackets.charAt(0) + account + brackets.charAt(1);
      cell = alignLeft(shortenAccount(name, this.accountWidth), this.accountWidth);
      this.accountCells.set(brackets + account, cell);
    }
    return cell;
  }
}

function shortDate(date: IsoDate): string {
  const month = monthNames[dateParts(date)[1] - 1] ?? '';
  return `${date.slice(2, 4)}-${month.charAt(0).toUpperCase()}${month.slice(1, 3)}-${date.slice(8)}`;
}
