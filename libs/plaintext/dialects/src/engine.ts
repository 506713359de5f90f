import { splitWords, type Environment, type Value } from '@counterfoil/expressions';
import { filesInMemory, JournalPrinter, type JournalFiles } from '@counterfoil/journal';
import {
  balancingRules,
  Catalog,
  completePostings,
  type Dialect,
  type EntryDraft,
} from '@counterfoil/ledger';
import type { Amount } from '@counterfoil/money';
import { InputError } from '@counterfoil/text';
import { Books, toHost, type Arguments, type HostValue } from './books';
import { columnsOf } from './columns';
import type { Host } from './host';
import { parseLedgerCommandLine, scopeOf, type LedgerCommandLine } from './ledger/command-line';
import { loadInput } from './ledger/invocation';
import { valueOf, type Money } from './money';

export type HostResult = HostValue | Amount | undefined;
export type HostFunction = (...args: HostValue[]) => HostResult;

/** Answers for names that no fixed list could hold. Undefined passes the name on. */
export type NameProvider = (name: string, args: HostValue[]) => HostResult;

/** Files to read, or a journal's text, or entries made in code. */
export type JournalInput = string | readonly string[] | { text: string } | { entries: EntryDraft[] };

const madeInCode = '<journal>';

/** Reads journals. Expressions in them can call only what was registered here. */
export class Engine {
  private readonly providers: NameProvider[] = [];

  constructor(private readonly host: Host) {}

  /** Makes a function or a value known to expressions, automated transactions and checks. */
  define(name: string, definition: HostFunction | HostValue): this {
    return this.provide((wanted, args) =>
      wanted !== name
        ? undefined
        : typeof definition === 'function'
          ? (definition(...args) ?? null)
          : definition,
    );
  }

  provide(provider: NameProvider): this {
    this.providers.unshift(provider);
    return this;
  }

  /** `args` are Ledger's options. Those for reports, such as `--date-format`, hold for all that the books run. */
  load(journal: JournalInput, args: Arguments = []): Promise<Books> {
    const isPaths = typeof journal === 'string' || Array.isArray(journal);
    const paths = isPaths ? ([journal].flat() as string[]) : [madeInCode];
    const line = parseLedgerCommandLine([
      ...paths.flatMap((path) => ['--file', path]),
      '--args-only',
      ...(typeof args === 'string' ? splitWords(args) : args),
    ]);
    if (line.command !== undefined)
      return Promise.reject(new InputError('load takes options, not a command'));
    return this.open(
      line,
      undefined,
      isPaths ? undefined : textOf(journal as Exclude<JournalInput, string | readonly string[]>),
    );
  }

  /** Reads the journal that a whole command line names. */
  async open(line: LedgerCommandLine, usualDialect?: Dialect, text?: string): Promise<Books> {
    const files = (encoding?: string): JournalFiles => {
      const [given, disk] = [
        filesInMemory(new Map(text === undefined ? [] : [[madeInCode, text]])),
        this.host.files(encoding),
      ];
      return { ...disk, read: (path) => given.read(path) ?? disk.read(path) };
    };
    const resolve =
      this.providers.length === 0
        ? undefined
        : (name: string, args: Value[], environment: Environment): Value | undefined =>
            this.resolve(name, args, environment);
    const input = await loadInput(line, { ...this.host, files, resolve }, usualDialect);
    return new Books(
      input,
      line.options.filter((option) => scopeOf(option) === 'report'),
      columnsOf(this.host.env),
    );
  }

  private resolve(name: string, args: Value[], environment: Environment): Value | undefined {
    const fromHost = (result: HostValue | Amount): Value => {
      if (Array.isArray(result)) return result.map(fromHost);
      const isPlain = result === null || ['boolean', 'bigint', 'string'].includes(typeof result);
      return isPlain ? result : valueOf(result as Money | Amount, environment);
    };
    for (const provider of this.providers) {
      const result = provider(
        name,
        args.map((value) => toHost(value, environment)),
      );
      if (result !== undefined) return fromHost(result);
    }
    return undefined;
  }
}

function textOf(journal: { text: string } | { entries: EntryDraft[] }): string {
  if ('text' in journal) return journal.text;
  const printer = new JournalPrinter(new Catalog());
  const texts = journal.entries.map((draft, index) => {
    const completion = completePostings(draft.postings, balancingRules.api, () => undefined);
    if (!completion.ok) throw new InputError(`entries[${index}]: ${completion.refusal.detail}`);
    return printer.entry({ ...draft, postings: completion.postings });
  });
  return texts.join('\n');
}
