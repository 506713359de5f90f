/** The titles, lines and key hints of the screens, laid out as hledger-ui's are. */
import { alignLeft, alignRight, displayWidth } from '@counterfoil/text';
import { fit } from '../grid';
import { periodText } from '../period-text';
import { amountsText, printable, type FrameLine, type Span } from './frame';
import type { AccountLine, RegisterLine } from './rows';
import type { View } from './view';

const nameWidthMin = 12;
const amountWidthMax = 32;
/** The margins, the date, the status mark and the gaps between the columns. */
const registerFixedWidth = 23;
/** Of the description and the other accounts together. */
const registerTextWidthMin = 12;

const widest = <Row>(rows: Row[], textOf: (row: Row) => string): number =>
  rows.reduce((most, row) => Math.max(most, displayWidth(textOf(row))), 0);
const column = (text: string, width: number): string =>
  width < 2 ? ' '.repeat(Math.max(0, width)) : alignLeft(fit(printable(text), width), width);
const figure = (text: string, width: number): Span => ({
  text: alignRight(text, width),
  style: text.includes('-') ? 'negative' : undefined,
});

export function accountsLayout(rows: AccountLine[], columns: number): (row: AccountLine) => FrameLine {
  const nameOf = ({ label, level }: AccountLine): string => ' '.repeat(level) + printable(label);
  const room = columns - 4;
  const longestName = widest(rows, nameOf);
  const balanceOf = ({ balance }: AccountLine): string =>
    amountsText(balance, room - Math.min(longestName, Math.max(nameWidthMin, Math.floor(room / 2))));
  const balanceWidth = widest(rows, balanceOf);
  const nameWidth = Math.min(longestName, room - balanceWidth);
  return (row) => ({
    spans: [{ text: ` ${column(nameOf(row), nameWidth)}  ` }, figure(balanceOf(row), balanceWidth)],
  });
}

export function registerLayout(rows: RegisterLine[], columns: number): (row: RegisterLine) => FrameLine {
  const room = columns - registerFixedWidth;
  const widthsAt = (limit: number): [number, number] => [
    widest(rows, ({ change }) => amountsText(change, limit)),
    widest(rows, ({ total }) => amountsText(total, limit)),
  ];
  let [limit, [changeWidth, totalWidth]] = [amountWidthMax, widthsAt(amountWidthMax)];
  if (room - changeWidth - totalWidth < registerTextWidthMin) {
    limit = Math.floor((room - registerTextWidthMin) / 2);
    [changeWidth, totalWidth] = widthsAt(limit);
  }
  const shared = Math.max(0, room - changeWidth - totalWidth);
  const descriptionWidth = Math.floor(shared / 2);
  return ({ date, mark, description, others, change, total }) => ({
    spans: [
      { text: ` ${date} ${mark || ' '} ${column(description, descriptionWidth)}` },
      { text: `  ${column(others, shared - descriptionWidth)}   ` },
      figure(amountsText(change, limit), changeWidth),
      { text: '   ' },
      figure(amountsText(total, limit), totalWidth),
    ],
  });
}

const words = (...parts: (string | false)[]): string => parts.filter(Boolean).join(' ');

const togglesText = ({ statuses, isReal, isNonzero }: View): string =>
  words(isNonzero && 'nonzero', ...statuses, isReal && 'real');
const periodWords = (lead: string, { period }: View): string | false =>
  (period.begin ?? period.end) !== undefined && `${lead} ${periodText(period)}`;
const filterWords = ({ filter }: View): string | false => filter !== '' && `matching ${filter}`;
const lastWords = (view: View): string =>
  words(
    view.atCost && 'at cost',
    view.atValue && 'at value',
    view.ignoresAssertions && 'ignoring balance assertions',
  );

export function accountsTitle(books: string, view: View, place: string): string {
  return words(
    books,
    togglesText(view),
    view.showsChanges ? 'account changes' : 'account balances',
    periodWords(view.showsChanges ? 'in' : 'at end of', view),
    filterWords(view),
    view.depth !== undefined && `to depth ${view.depth}`,
    place,
    lastWords(view),
  );
}

export function registerTitle(account: string, view: View, place: string): string {
  const parts = [togglesText(view), 'transactions', filterWords(view), periodWords('in', view)];
  return words(account, ...parts, place, lastWords(view));
}

export function transactionTitle(number: number, place: string, view: View): string {
  return words(`Transaction #${number}`, togglesText(view), place, lastWords(view));
}

/** Of two ways, the one in force stands out. */
export function hints(screen: 'accounts' | 'register' | 'transaction' | 'error', view: View): Span[] {
  const text = (shown: string, isOn = false): Span => ({ text: shown, style: isOn ? 'strong' : undefined });
  const either = (off: string, on: string, isOn: boolean): Span[] => [
    text(off, !isOn),
    text('/'),
    text(on, isOn),
  ];
  const forecast = [text(' F:'), text('forecast', view.showsFuture)];
  return {
    accounts: [
      text('?:help t:'),
      ...either('list', 'tree', view.isTree),
      text(' -+:depth H:'),
      ...either('end-bals', 'changes', view.showsChanges),
      ...forecast,
      text(' a:add q:quit'),
    ],
    register: [
      text('?:help LEFT:back t:'),
      ...either('list(-subs)', 'tree(+subs)', view.isTree),
      text(' H:'),
      ...either('historical', 'period', view.showsChanges),
      ...forecast,
    ],
    transaction: [text('?:help LEFT:back UP/DOWN:prev/next E:editor g:reload q:quit')],
    error: [text('?:help ESC:cancel E:editor g:reload I:assertions q:quit')],
  }[screen];
}

export const helpText = `Moving
  UP DOWN PGUP PGDN HOME END, k j, C-p C-n   choose a line
  RIGHT ENTER l C-f   go deeper           LEFT h C-b   go back
  ESC   cancel, or start afresh           C-l   redraw and centre
Choosing
  /   filter by a query                   DEL   drop the filters
  U P C   unmarked, pending, cleared      R   real postings only
  z   hide what is zero                   F   future and forecast
  S-DOWN S-UP   shorter, longer period    T   today
  S-LEFT S-RIGHT   earlier, later period
Showing
  0-9 - +   depth of accounts             t   list or tree
  H   ending balances or changes          B V   at cost, at value
Files
  g   reload                              I   check assertions or not
  a A   add, or run hledger-iadd          E   open the editor
Leaving
  C-z   suspend                           q C-c   quit`;
