/** The browser's screens and keys. Its caller gives it one key at a time, and waits for each. */
import type { DateRange, IsoDate } from '@counterfoil/calendar';
import { isSameOrUnder } from '@counterfoil/ledger';
import { InputError, Pattern, quoted } from '@counterfoil/text';
import type { HledgerCommandLine } from '../command-line';
import { Request } from '../request';
import { fitted, plainLine, ruleWith, wrapped, type Frame, type FrameLine, type Size } from './frame';
import { edited, type EditedLine } from './line-editor';
import { keptCurrent } from './periods';
import type { RegisterLine, ScreenRows } from './rows';
import {
  accountsLayout,
  accountsTitle,
  helpText,
  hints,
  registerLayout,
  registerTitle,
  transactionTitle,
} from './screens';
import { SelectionList } from './selection-list';
import { depthAfter, lineOf, viewKeys, viewOf, type View } from './view';

/** A journal's files, or a book on a server. */
export interface BrowsedBooks {
  name: string;
  today(): IsoDate;
  /** If this fails, what was read before stays. */
  reload(line: HledgerCommandLine): Promise<void>;
  rows(line: HledgerCommandLine, account?: string): Promise<ScreenRows>;
  /** Tells what is wrong with a user's input or a connection, and throws anything else again. */
  explain(error: unknown): string;
}

/** What a key asks for that only the caller can do. */
export type Errand = 'quit' | 'suspend' | 'redraw' | 'add' | 'iadd' | 'edit';

type Screen = 'accounts' | 'register' | 'transaction';

const errands = new Map<string, Errand>(
  Object.entries({ q: 'quit', CTRL_Z: 'suspend', a: 'add', A: 'iadd', E: 'edit' } as const),
);
const arrows = new Map(
  Object.entries({
    UP: ['k', 'CTRL_P'],
    DOWN: ['j', 'CTRL_N'],
    LEFT: ['h', 'CTRL_B'],
    RIGHT: ['l', 'CTRL_F', 'ENTER', 'KP_ENTER'],
  }).flatMap(([arrow, others]) => others.map((key) => [key, arrow])),
);
/** The title and the hints. */
const ruleCount = 2;

export class Browser {
  /** Stands in place of the hints until the next key. */
  notice: string | undefined;
  private readonly first: Request;
  private view: View;
  private screen: Screen = 'accounts';
  private readonly accounts = new SelectionList(accountsLayout);
  private readonly register = new SelectionList(registerLayout);
  /** Whose register is open. */
  private account = '';
  private span: DateRange | undefined;
  private depthMax = 0;
  private today: IsoDate;
  private typed: EditedLine | undefined;
  private showsHelp = false;
  private error: string | undefined;
  /** The last reload failed, so the figures are from before it. */
  private isStale = false;
  /** Of a text that is longer than the screen. */
  private scrolled = 0;

  private constructor(
    line: HledgerCommandLine,
    private readonly books: BrowsedBooks,
    public size: Size,
  ) {
    this.first = new Request(line, books.today());
    this.view = viewOf(this.first);
    this.today = this.first.today;
  }

  static async open(line: HledgerCommandLine, books: BrowsedBooks, size: Size): Promise<Browser> {
    const browser = new Browser(line, books, size);
    await books.reload(browser.line);
    // A book tells its time zone only now.
    browser.today = new Request(line, books.today()).today;
    await browser.show('accounts');
    const wanted = browser.first.value('register');
    if (wanted !== undefined) {
      const pattern = new Pattern(wanted);
      const index = browser.accounts.rows.findIndex(({ account }) => pattern.test(account));
      if (index < 0) throw new InputError(`no account matches ${quoted(wanted)}`);
      browser.accounts.select(index);
      await browser.goDeeper();
    }
    return browser;
  }

  get line(): HledgerCommandLine {
    return lineOf(this.view, this.first);
  }

  /** The transaction in view, or on the selected line. */
  get transactionNumber(): number | undefined {
    return this.screen === 'accounts' ? undefined : this.register.selected?.number;
  }

  private get height(): number {
    return Math.max(1, this.size.rows - ruleCount);
  }

  async press(key: string): Promise<Errand | undefined> {
    this.notice = undefined;
    const name = arrows.get(key) ?? key;
    if (this.typed !== undefined) await this.type(this.typed, key);
    else if (this.showsHelp && ['?', 'ESCAPE', 'LEFT', 'q'].includes(name)) this.toggleHelp();
    else if (this.showsHelp) this.scroll(name);
    else if (errands.has(name)) return errands.get(name);
    else if (name === '?') this.toggleHelp();
    else if (name === 'g') await this.reload();
    else if (name === 'I') {
      this.view = { ...this.view, ignoresAssertions: !this.view.ignoresAssertions };
      await this.reload();
    } else if (name === 'CTRL_L') {
      (this.screen === 'accounts' ? this.accounts : this.register).centre(this.height);
      return 'redraw';
    } else if (this.error === undefined) await this.orNotice(() => this.browse(name));
    else if (name === 'ESCAPE') this.error = undefined;
    else this.scroll(name);
    return undefined;
  }

  /** A click on a line goes deeper. One on the left margin or below the lines goes back. Both count from 0. */
  async click(column: number, row: number): Promise<void> {
    if (this.typed !== undefined || this.error !== undefined || row < 1 || row > this.height) return;
    const list = this.screen === 'accounts' ? this.accounts : this.register;
    const isList = this.screen !== 'transaction' && !this.showsHelp;
    await this.press(column > 0 && isList && list.selectLine(row - 1) ? 'RIGHT' : 'LEFT');
  }

  async reload(): Promise<void> {
    const { today } = new Request(this.first.line, this.books.today());
    this.view = { ...this.view, period: keptCurrent(this.view.period, this.today, today) };
    this.today = today;
    try {
      await this.books.reload(this.line);
      await this.show(this.screen);
      [this.error, this.isStale] = [undefined, false];
    } catch (error) {
      [this.error, this.isStale, this.scrolled] = [this.books.explain(error), true, 0];
    }
  }

  private async orNotice(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      this.notice = this.books.explain(error);
    }
  }

  private toggleHelp(): void {
    [this.showsHelp, this.scrolled] = [!this.showsHelp, 0];
  }

  private async type(typed: EditedLine, key: string): Promise<void> {
    if (key === 'ESCAPE') this.typed = undefined;
    else if (key === 'ENTER' || key === 'KP_ENTER')
      // A query that is refused stays there to be mended.
      await this.orNotice(async () => {
        await this.show(this.screen, { ...this.view, filter: (typed.before + typed.after).trim() });
        this.typed = undefined;
      });
    else this.typed = edited(typed, key);
  }

  private async browse(key: string): Promise<void> {
    const { screen, view } = this;
    if (key === 'RIGHT') return this.goDeeper();
    if (key === 'LEFT' && screen === 'register') return this.show('accounts');
    if (key === 'ESCAPE') {
      await this.show('accounts', { ...viewOf(this.first), ignoresAssertions: view.ignoresAssertions });
      return this.accounts.select(0);
    }
    const surroundings = { today: this.today, span: this.span, depthMax: this.depthMax };
    const change =
      viewKeys.get(key)?.(view, surroundings) ??
      (screen === 'accounts' ? depthAfter(key, view, surroundings) : undefined);
    if (change !== undefined) await this.show(screen, { ...view, ...change });
    else if (key === '/') this.typed = { before: view.filter, after: '' };
    else if (key === 'LEFT' && screen === 'transaction') this.screen = 'register';
    else if (screen === 'transaction' && key !== 'UP' && key !== 'DOWN') this.scroll(key);
    else {
      const list = screen === 'accounts' ? this.accounts : this.register;
      list.select(list.index + this.stepOf(key));
      this.scrolled = 0;
    }
  }

  private stepOf(key: string): number {
    const { height } = this;
    const steps = { UP: -1, DOWN: 1, PAGE_UP: -height, PAGE_DOWN: height, HOME: -Infinity, END: Infinity };
    return new Map(Object.entries(steps)).get(key) ?? 0;
  }

  private scroll(key: string): void {
    this.scrolled = Math.max(0, this.scrolled + this.stepOf(key));
  }

  private async goDeeper(): Promise<void> {
    if (this.screen === 'register' && this.register.selected)
      [this.screen, this.scrolled] = ['transaction', 0];
    if (this.screen !== 'accounts' || this.accounts.selected === undefined) return;
    [this.account, this.register.rows] = [this.accounts.selected.account, []];
    await this.show('register');
  }

  /** Nothing changes unless the rows can be had, so a title never stands over another view's figures. */
  private async show(screen: Screen, view = this.view): Promise<void> {
    const account = screen === 'accounts' ? undefined : this.account;
    const { span, depthMax, accounts, register } = await this.books.rows(lineOf(view, this.first), account);
    [this.screen, this.view, this.span, this.depthMax] = [screen, view, span, depthMax];
    if (screen !== 'accounts') return this.showRegister(register);
    const before = this.accounts.selected?.account ?? '';
    const nearest = [
      accounts.findIndex((row) => row.account === before),
      accounts.findLastIndex((row) => isSameOrUnder(before, row.account)),
      accounts.findIndex((row) => isSameOrUnder(row.account, before)),
      accounts.findLastIndex((row) => row.account < before),
    ];
    this.accounts.rows = accounts;
    this.accounts.select(nearest.find((index) => index >= 0) ?? 0);
  }

  /** The selection stays on its transaction, or else near its date. At first it is on the latest up to today. */
  private showRegister(rows: RegisterLine[]): void {
    const before = this.register.selected;
    const isAlike = (row: RegisterLine): boolean =>
      row.date === before?.date && row.description === before.description;
    const same = [
      rows.findIndex((row) => row.number === before?.number && isAlike(row)),
      rows.findIndex(isAlike),
      rows.findIndex((row) => row.number === before?.number),
    ].find((index) => index >= 0);
    this.register.rows = rows;
    const earlier = rows.findLastIndex(({ date }) => date <= (before?.date ?? this.today));
    const distance = (index: number): number =>
      Math.abs(Date.parse(rows[index]?.date ?? '') - Date.parse(before?.date ?? ''));
    this.register.select(same ?? (distance(earlier + 1) < distance(earlier) ? earlier + 1 : earlier));
    if (same === undefined && this.screen === 'transaction') this.screen = 'register';
  }

  frame(): Frame {
    const { columns, rows } = this.size;
    const [title, body] = this.content();
    const blanks = Array.from({ length: this.height - body.length }, () => plainLine(''));
    const heading = this.isStale && this.error === undefined ? `NOT RELOADED: ${title}` : title;
    return [ruleWith([{ text: heading, style: 'strong' }], columns), ...body, ...blanks, this.lastLine()]
      .slice(0, rows)
      .map((line) => fitted(line, columns));
  }

  private content(): [title: string, body: FrameLine[]] {
    const { accounts, register, view, height } = this;
    const { columns } = this.size;
    if (this.showsHelp) return ['Help (LEFT/ESC/?/q to close help)', this.textLines(helpText)];
    if (this.error !== undefined) return ['The books could not be read', this.textLines(this.error)];
    if (this.screen === 'accounts')
      return [accountsTitle(this.books.name, view, accounts.place), accounts.lines(columns, height)];
    if (this.screen === 'register' || register.selected === undefined)
      return [registerTitle(this.account, view, register.place), register.lines(columns, height)];
    const place = `(${register.index + 1} of ${register.rows.length} in ${this.account})`;
    return [transactionTitle(register.selected.number, place, view), this.textLines(register.selected.text)];
  }

  private textLines(text: string): FrameLine[] {
    const lines = wrapped(text, Math.max(2, this.size.columns - 1));
    this.scrolled = Math.max(0, Math.min(this.scrolled, lines.length - this.height));
    const shown = lines.slice(this.scrolled, this.scrolled + this.height);
    if (this.height > 1 && this.scrolled + this.height < lines.length)
      shown.splice(-1, 1, `(${lines.length - this.scrolled - this.height + 1} more lines: PGDN)`);
    return shown.map((line) => plainLine(` ${line}`));
  }

  private lastLine(): FrameLine {
    const { notice, typed, size } = this;
    if (notice !== undefined)
      return { spans: [{ text: ` ${notice.split('\n')[0] ?? ''}`, style: 'negative' }] };
    if (typed === undefined)
      return ruleWith(hints(this.error === undefined ? this.screen : 'error', this.view), size.columns);
    const [under = ' ', ...rest] = typed.after;
    const lead = wrapped(` filter: ${typed.before}`, Math.max(2, size.columns - 2)).at(-1) ?? '';
    return { spans: [{ text: lead }, { text: under, style: 'cursor' }, { text: rest.join('') }] };
  }
}
