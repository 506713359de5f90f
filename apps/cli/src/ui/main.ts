/** `counterfoil hledger ui`. It is a bundle of its own, which no other command loads. */
import { valuesOf, type HledgerCommandLine } from '@counterfoil/dialects';
import { Browser, type Errand } from '@counterfoil/dialects/ui';
import { UserError } from '@counterfoil/runtime';
import { quoted } from '@counterfoil/text';
import { runInTerminal } from '../run-in-terminal';
import { BookOnServer } from './book-on-server';
import { JournalOnDisk } from './journal-on-disk';
import type { Source } from './source';
import { FullScreen, terminalSize, themes, type Theme } from './terminal';

/** `program` is the script that runs the other commands. */
export async function browse(line: HledgerCommandLine, program: string): Promise<void> {
  const last = (name: string): string | undefined => valuesOf(line, name).at(-1);
  const theme = themes.find((name) => name === (last('theme') ?? 'default'));
  if (theme === undefined)
    throw new UserError(`--theme takes ${themes.join(', ')}, not ${quoted(last('theme') ?? '')}`);
  const book = last('book');
  const source =
    book === undefined ? new JournalOnDisk(line, program) : new BookOnServer(book, last('as-of'));
  if (!process.stdin.isTTY || !process.stdout.isTTY) throw new UserError('ui needs a terminal');
  const browser = await Browser.open(line, source, terminalSize());
  new Session(browser, source, ['never', 'no'].includes(last('color') ?? '') ? 'terminal' : theme).start();
}

/** Keys, clicks and reloads take turns. An unexpected failure is left uncaught, and so ends the process. */
class Session {
  private readonly screen: FullScreen;
  private turns: Promise<void> = Promise.resolve();
  private isReloadWaiting = false;

  constructor(
    private readonly browser: Browser,
    private readonly source: Source,
    theme: Theme,
  ) {
    this.screen = new FullScreen(theme, {
      // Ctrl-C does not wait its turn, since a server may never answer.
      key: (name) =>
        name === 'CTRL_C' ? process.exit() : this.inTurn(async () => this.run(await browser.press(name))),
      click: (column, row) => this.inTurn(() => browser.click(column, row)),
      resize: () => this.inTurn(() => this.run('redraw')),
    });
  }

  start(): void {
    this.screen.hold();
    this.draw();
    this.source.follow(() => {
      if (this.isReloadWaiting) return;
      this.isReloadWaiting = true;
      this.inTurn(() => {
        this.isReloadWaiting = false;
        return this.browser.reload();
      });
    });
  }

  private inTurn(work: () => Promise<void>): void {
    this.turns = this.turns.then(work).then(() => this.draw());
  }

  private draw(): void {
    this.browser.notice ??= this.source.takeWarning();
    this.browser.size = terminalSize();
    this.screen.draw(this.browser.frame());
  }

  private async run(errand: Errand | undefined): Promise<void> {
    const { browser, source, screen } = this;
    if (errand === undefined) return;
    if (errand === 'quit') process.exit();
    if (errand === 'redraw') return screen.forget();
    if (errand === 'suspend') return this.suspend();
    try {
      const [path, args] = source.commandFor(errand, browser.line, browser.transactionNumber);
      const status = await this.withoutScreen(() => runInTerminal(path, args));
      await browser.reload();
      if (status !== 0) browser.notice = `the program ended with status ${status}`;
    } catch (error) {
      browser.notice = source.explain(error);
    }
  }

  /** The signal stops this process before `kill` returns, and it goes on from there in the foreground. */
  private async suspend(): Promise<void> {
    if (process.platform !== 'win32') await this.withoutScreen(() => process.kill(0, 'SIGTSTP'));
  }

  private async withoutScreen<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    this.screen.release();
    try {
      return await work();
    } finally {
      this.screen.hold();
    }
  }
}
