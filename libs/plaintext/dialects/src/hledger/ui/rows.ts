/** What the browser's screens list. A journal's rows are made in the browser's process, and a book's on the server. */
import { addDays, dateText, intersect, type DateRange, type IsoDate } from '@counterfoil/calendar';
import type { Option } from '@counterfoil/journal';
import { accountDepth, isSameOrUnder, postingDate, type Entry } from '@counterfoil/ledger';
import { checkRowCount } from '@counterfoil/reports';
import type { ReportInput } from '../../host';
import type { HledgerCommandLine } from '../command-line';
import { entryText, marks } from '../entry-text';
import { accountNames } from '../name-lists';
import { entryNumbers, othersText } from '../register-text';
import { Report } from '../report';
import { Request } from '../request';
import { accountMovements } from '../tables/movements';
import { periodTable } from '../tables/period-table';
import { clipped } from '../tables/selection';

/** Amounts have a text for each commodity. */
export interface AccountLine {
  account: string;
  label: string;
  level: number;
  balance: string[];
}

export interface RegisterLine {
  /** The transaction's place in the whole journal, from 1. */
  number: number;
  date: IsoDate;
  mark: string;
  description: string;
  others: string;
  change: string[];
  total: string[];
  /** The whole transaction, as `print` gives it. */
  text: string;
}

export interface ScreenRows {
  /** From the first posting of the books to the day after the last. */
  span?: DateRange;
  /** Of the deepest account. */
  depthMax: number;
  accounts: AccountLine[];
  register: RegisterLine[];
}

/** The accounts screen for a command line of `ui` or, with an account, its register. */
export async function screenRows(
  line: HledgerCommandLine,
  account: string | undefined,
  input: ReportInput,
): Promise<ScreenRows> {
  const report = await openReport(line, input);
  const { request, selection } = report;
  const range = request.has('forecast')
    ? selection.range
    : intersect(selection.range, { end: addDays(request.today, 1) });
  const accounts = account === undefined ? await accountLines(report, range) : [];
  // Asking the books for their names costs as much as the rows did, so that is done only where these are cut short.
  const names =
    selection.depth === undefined
      ? accounts.map((row) => row.account)
      : [...report.declaredAccounts, ...(await accountNames(selection.source))];
  return {
    span: await selection.source.span(),
    depthMax: names.reduce((most, name) => Math.max(most, accountDepth(name)), 0),
    accounts,
    register: account === undefined ? [] : await registerLines(report, range, account),
  };
}

/** Market values are of the period's last day or, if it has none, of today. */
function openReport(line: HledgerCommandLine, input: ReportInput): Promise<Report> {
  const asked = new Request(line, input.now.date, input.file !== undefined);
  const { value } = asked.conversion;
  const options: Option[] = [...line.options, ['color', 'never']];
  if (value?.when === 'end') {
    const { end } = asked.query(input.source.catalog, line.words).range;
    const day = end === undefined ? asked.today : addDays(end, -1);
    options.push(['value', value.commodity === undefined ? day : `${day},${value.commodity}`]);
  }
  const request = new Request({ ...line, options }, input.now.date, input.file !== undefined);
  return Report.open(request, input, line.words);
}

const isTree = ({ request }: Report): boolean => request.lastOf('flat', 'tree') === 'tree';

async function accountLines(report: Report, range: DateRange): Promise<AccountLine[]> {
  const { request, selection, amounts } = report;
  const booked = await selection.source.span();
  const end = range.end ?? booked?.end ?? request.today;
  const begin = range.begin ?? booked?.begin ?? end;
  // Here `--empty` hides what is zero, as in hledger-ui.
  const showsZeros = !request.has('empty');
  const { rows } = await periodTable({
    ...selection,
    // A period that lies ahead is empty, and its ending balances are today's.
    periods: [{ begin: begin < end ? begin : end, end }],
    accumulation: request.has('change') ? 'change' : 'historical',
    calculation: 'sum',
    tree: isTree(report),
    keepsParents: true,
    declared: true,
    empty: showsZeros,
    dormant: showsZeros,
    declaredOrder: report.declaredAccounts,
    looksZero: amounts.looksZero,
  });
  return rows.map(({ account, label, level, cells: [balance = []] }) => ({
    account,
    label,
    level,
    balance: amounts.lines(balance),
  }));
}

/** The transactions behind the account's balance on the accounts screen. */
async function registerLines(report: Report, range: DateRange, account: string): Promise<RegisterLine[]> {
  const { request, selection, amounts } = report;
  const counts = (other: string): boolean =>
    selection.depth === 0 ||
    other === account ||
    (isTree(report) ? isSameOrUnder(other, account) : clipped(other, selection) === account);
  const rows = await accountMovements(
    {
      ...selection,
      range,
      historical: !request.has('change'),
      empty: !request.has('empty'),
      looksZero: amounts.looksZero,
    },
    { type: 'accountWhere', test: counts },
  );
  checkRowCount(rows.length);
  const numbers = await entryNumbers(report);
  return rows.map(({ date, item: { entry, position }, others, amounts: change, total }) => ({
    number: numbers.get(position) ?? 0,
    date: dateText(date),
    mark: marks[entry.status ?? 'unmarked'],
    description: entry.description,
    others: othersText(others),
    change: amounts.lines(change),
    total: amounts.lines(total),
    // Most are never opened.
    get text(): string {
      return entryText(converted(entry, report), amounts, true).trimEnd();
    },
  }));
}

function converted(entry: Entry, { selection: { converter }, request }: Report): Entry {
  const { atCost, value } = converter.conversion;
  if (!atCost && value === undefined) return entry;
  const postings = entry.postings.map((posting) => {
    const amount = converter.valueOne(converter.counted(posting, postingDate(entry, posting)), request.today);
    return amount.commodity === posting.amount.commodity
      ? posting
      : { ...posting, amount, price: undefined, totalPrice: undefined, cost: undefined, lot: undefined };
  });
  return { ...entry, postings };
}
