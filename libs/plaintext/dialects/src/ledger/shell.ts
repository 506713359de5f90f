import { splitWords } from '@counterfoil/expressions';
import type { Option } from '@counterfoil/journal';
import { InputError } from '@counterfoil/text';
import { parseLedgerCommandLine, type LedgerCommandLine } from './command-line';

/** Runs one report. With `isFresh`, on books that are read again. */
export type ReportRunner = (line: LedgerCommandLine, isFresh: boolean) => AsyncIterable<string>;

/** Ledger's command loop: several reports on books that are read once, with `push`, `pop` and `reload`. */
export class LedgerShell {
  private readonly pushed: Option[][];
  private isStale = false;

  constructor(
    options: Option[],
    private readonly runner: ReportRunner,
  ) {
    this.pushed = [options];
  }

  async *run(text: string): AsyncIterable<string> {
    const [first, ...rest] = text.trimStart().startsWith('#') ? [] : splitWords(text);
    if (first === undefined) return;
    if (first === 'push') this.pushed.push(parseLedgerCommandLine(rest).options);
    else if (first === 'reload') this.isStale = true;
    else if (first === 'pop') {
      if (this.pushed.length === 1) throw new InputError('no options have been pushed');
      this.pushed.pop();
    } else {
      const line = parseLedgerCommandLine([first, ...rest]);
      const isFresh = this.isStale;
      this.isStale = false;
      yield* this.runner({ ...line, options: [...this.pushed.flat(), ...line.options] }, isFresh);
    }
  }
}
