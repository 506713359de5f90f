/** A journal's files, for the browser. */
import { statSync } from 'node:fs';
import { basename } from 'node:path';
import type { IsoDate } from '@counterfoil/calendar';
import type { HledgerCommandLine, Host, ReportInput } from '@counterfoil/dialects';
import { loadFiles, Request, rootsOf, screenRows, type ScreenRows } from '@counterfoil/dialects/ui';
import { splitWords } from '@counterfoil/expressions';
import { formatOf, JournalError, type JournalFiles, type Place } from '@counterfoil/journal';
import { UserError } from '@counterfoil/runtime';
import { plural } from '@counterfoil/text';
import { findAddOns } from '../add-ons';
import { onDisk } from '../disk-files';
import { nodeHost } from '../node-host';
import { explain, type FileErrand, type Source } from './source';

const watchIntervalMs = 250;
const optionsForAdd = ['encoding', 'rules-file', 'alias', 'ignore-assertions', 'today', 'txn-balancing'];
/** These take `+LINE` before the file. */
const editorsWithLines = /^(emacs|emacsclient|[gn]?vim?|view|nano|pico|joe|kak|micro|mg)$/;

export class JournalOnDisk implements Source {
  readonly name: string;
  readonly explain = explain;
  private readonly host: Host = { ...nodeHost(), warn: (message) => void this.warnings.push(message) };
  private readonly roots: string[];
  private readonly watches: boolean;
  private warnings: string[] = [];
  private input: ReportInput | undefined;
  private fault: Place | undefined;
  /** One for each thing that the last reading depended on. */
  private changeTests: (() => boolean)[] = [];

  constructor(
    line: HledgerCommandLine,
    private readonly program: string,
  ) {
    const request = new Request(line, this.today(), true);
    this.roots = rootsOf(request, this.host);
    this.watches = request.has('watch');
    if (this.roots.some((root) => formatOf(root).path === '-'))
      throw new UserError('ui takes its keys from standard input, so it cannot read a journal there');
    this.name = basename(this.mainFile);
  }

  private get mainFile(): string {
    return formatOf(this.roots[0] ?? '').path;
  }

  today(): IsoDate {
    return this.host.now().date;
  }

  reload(line: HledgerCommandLine): Promise<void> {
    [this.warnings, this.changeTests, this.fault] = [[], [], undefined];
    this.dependOn(() => this.today());
    const files = (encoding?: string): JournalFiles => this.watched(encoding);
    try {
      this.input = loadFiles(new Request(line, this.today(), true), { ...this.host, files }, this.roots);
    } catch (error) {
      if (error instanceof JournalError) this.fault = error.problems[0];
      throw error;
    }
    return Promise.resolve();
  }

  rows(line: HledgerCommandLine, account?: string): Promise<ScreenRows> {
    if (this.input === undefined) throw new Error('The journal has not been read');
    return screenRows(line, account, { ...this.input, now: this.host.now() });
  }

  /** It polls, because that also sees a file that an editor replaces, and one on another machine. */
  follow(onChange: () => void): void {
    if (!this.watches) return;
    setInterval(() => {
      if (!this.changeTests.some((hasChanged) => hasChanged())) return;
      this.changeTests = [];
      onChange();
    }, watchIntervalMs);
  }

  takeWarning(): string | undefined {
    const [first, ...rest] = this.warnings.splice(0);
    return first && (rest.length > 0 ? `${plural(rest.length + 1, 'warning')}, first ${first}` : first);
  }

  commandFor(errand: FileErrand, line: HledgerCommandLine, transactionNumber?: number): [string, string[]] {
    if (errand === 'edit') return this.editor(transactionNumber);
    if (errand === 'iadd') {
      const path = findAddOns().get('iadd');
      if (path === undefined) throw new UserError('hledger-iadd is not on the PATH');
      return [path, ['-f', onDisk(this.mainFile)]];
    }
    const files = this.roots.map((root) => `--file=${root}`);
    const options = line.options.filter(([name]) => optionsForAdd.includes(name));
    return [
      process.execPath,
      [this.program, 'hledger', 'add', ...files, ...options.map(([name, value]) => `--${name}=${value}`)],
    ];
  }

  private editor(transactionNumber = 0): [string, string[]] {
    const { env } = this.host;
    const [editor = 'vi', ...args] = splitWords(env['HLEDGER_UI_EDITOR'] || env['EDITOR'] || '');
    const entries = this.input?.file?.source.journal.items.filter(({ kind }) => kind === 'entry');
    const place = this.fault ?? entries?.[transactionNumber - 1];
    const at = place && editorsWithLines.test(basename(editor)) ? [`+${place.line}`] : [];
    const file = place?.file ?? this.mainFile;
    return [editor, [...args, ...at, this.host.absolutePath?.(file) ?? file]];
  }

  /** A state is taken before the file is read, so that a change meanwhile is seen too. */
  private watched(encoding?: string): JournalFiles {
    const files = this.host.files(encoding);
    const seen = new Set<string>();
    return {
      ...files,
      read: (path, byRules) => {
        if (!seen.has(path) && seen.add(path)) this.dependOn(() => stateOf(path));
        return files.read(path, byRules);
      },
      list: (folder, deep) => {
        this.dependOn(() => files.list(folder, deep).join('\n'));
        return files.list(folder, deep);
      },
    };
  }

  private dependOn(state: () => string): void {
    const orUnreadable = (): string | undefined => {
      try {
        return state();
      } catch {
        return undefined;
      }
    };
    const before = orUnreadable();
    this.changeTests.push(() => orUnreadable() !== before);
  }
}

function stateOf(path: string): string {
  const { ino, size, ctimeMs } = statSync(onDisk(path));
  return [ino, size, ctimeMs].join();
}
