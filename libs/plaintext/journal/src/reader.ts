import { posix } from 'node:path';
import type { IsoDate } from '@counterfoil/calendar';
import type { HostResolver } from '@counterfoil/expressions';
import type { Budget, Dialect, PostingDraft } from '@counterfoil/ledger';
import { InputError, quoted } from '@counterfoil/text';
import { AutoPostings } from './auto-postings';
import { Context, type AutomationRule, type Transaction } from './context';
import { expectNoBody, parsePrice, runDirective, splitDirective } from './directives';
import { includeTarget, resolveInclude, type JournalFiles } from './files';
import { csvTransactions } from './formats/csv';
import { dataFileOf } from './formats/csv-source';
import { formatOf, separatorOf, type FileFormat } from './formats/format';
import { timeclock, timedot } from './formats/time';
import type { Journal, JournalItem, Place } from './journal';
import { LineCursor, type Block, type Line } from './lines';
import { parseWholeAmount } from './posting-syntax';
import { Problems } from './problems';
import { applyOption, type Option, type ReadSettings } from './settings';
import { Settler } from './settle';
import { Timelog, type Session } from './timelog';
import { parseAutomated, parsePeriodic, parseTransaction } from './transaction-syntax';

export interface ReadOptions {
  files: JournalFiles;
  /** The files to read, in order. */
  roots: string[];
  /** Gives dates without a year, and words such as "last month", their meaning. */
  today: IsoDate;
  /** Applies hledger's auto posting rules, as its `--auto` does. Ledger's always apply. */
  auto?: boolean;
  /** Ledger's options. Those that do not affect reading are passed over. */
  options?: Option[];
  /** Allows what hledger does and no book could hold: any year, time without an account, and an imbalance too small to show. */
  isForReport?: boolean;
  /** The time of day at which a timelog's open sessions end. */
  time?: string;
  /** The reader's own, unless an option names another. */
  timeZone?: () => string;
  /** For a report, which of hledger's two ways decides whether a residue is too small to matter. */
  balancing?: ReadSettings['balancing'];
  /** Names that the host adds to expressions. */
  resolve?: HostResolver;
  /** Gives what stands for a finished item, so that a caller can hold a large journal in less memory. */
  keep?: (item: JournalItem) => JournalItem;
}

/** Reading pauses now and then, so that a server can attend to other work. */
export type Reading<Result> = Generator<void, Result>;

export const includeDepthMax = 50;
const includesMax = 10_000;
const lineLengthMax = 20_000;
const blocksPerPause = 1_000;

const tooLong = `a line may have at most ${lineLengthMax} characters`;
const isTooLong = ({ text }: Line): boolean => text.length > lineLengthMax;

/** How the dialect was chosen: by the user, by the file's name or past, or because the other one refused. */
export type Choice = 'named' | 'expected' | 'guessed';

/** Reads a journal by the rules of one dialect. */
export class Reader {
  readonly context: Context;
  /** It was refused only for a number that can be read in two ways. */
  hasDoubts = false;
  private readonly problems: Problems;
  private readonly settler: Settler;
  private readonly items: (JournalItem | Transaction)[] = [];
  private readonly timelog: Timelog;
  private readonly warnings: Journal['warnings'] = [];
  private readonly paths = new Set<string>();
  private readonly place: Place;
  private includes = 0;
  private steps = 0;

  constructor(
    dialect: Dialect,
    private readonly options: ReadOptions,
    private readonly choice: Choice = 'named',
  ) {
    const isGuess = choice === 'guessed';
    this.context = new Context(dialect, { today: options.today, isGuess, resolve: options.resolve });
    this.place = this.context.place;
    this.context.settings.timeZone = options.timeZone;
    this.context.settings.balancing = options.balancing;
    for (const option of options.options ?? []) applyOption(this.context.settings, option);
    this.context.settings.isForReport = options.isForReport;
    this.context.accounts.addRenamings(this.context.settings.renamings ?? []);
    this.timelog = new Timelog(this.context);
    this.context.warn = (cause, place = this.place): void => void this.warnings.push({ ...place, cause });
    this.problems = new Problems(options.files);
    this.settler = new Settler(this.context, this.problems);
  }

  *read(): Reading<Journal> {
    for (const root of this.options.roots) {
      const [first, firstRule] = [this.items.length, this.context.preamble.rules.length];
      yield* this.readFile(root, []);
      if (this.context.dialect === 'hledger') yield* this.settle(first, firstRule);
    }
    this.addSessions(this.timelog.finish(this.now));
    this.problems.throwIfAny();
    this.raiseDoubts();
    const items = this.items.map((item): JournalItem => {
      if ('draft' in item) throw new Error(`The transaction at ${item.file}:${item.line} was not settled`);
      return item;
    });
    const { dialect, accounts, commodities, preamble, payeeAliases, accountsByPayee } = this.context;
    return {
      ...{ dialect, items, accounts: accounts.declared, commodities: commodities.attributes(), preamble },
      payeeRules: { aliases: payeeAliases, accounts: accountsByPayee },
      warnings: this.warnings,
      paths: [...this.paths],
    };
  }

  private raiseDoubts(): void {
    for (const { cause, ...place } of this.context.doubts.unsettled(this.choice !== 'named')) {
      this.hasDoubts = true;
      if (this.choice === 'named') this.context.warn(cause, place);
      else this.problems.add(new InputError(`${cause}, or name the dialect`), place);
    }
    this.problems.throwIfAny();
  }

  private get now(): string {
    return `${this.options.today}T${this.options.time ?? '00:00:00'}`;
  }

  /** In hledger each file of the command line has its own balances and rules. */
  private *settle(first: number, firstRule: number): Reading<void> {
    const { context } = this;
    const facts = {
      ...context.syntax('price'),
      attributesOf: (name: string) => context.accounts.declared.get(name),
      commodityTagsOf: (name: string) => context.commodities.tags.get(name),
    };
    const auto = this.options.auto
      ? new AutoPostings(context.preamble.rules.slice(firstRule), facts, context.commodities.placesOf)
      : undefined;
    context.balances.clear();
    const items = this.items.slice(first);
    for (const [index, data] of this.settler.settleByDate(items, auto)) {
      const { file, line } = items[index] ?? this.place;
      this.items[first + index] = this.kept({ kind: 'entry', data, file, line });
      if (++this.steps % blocksPerPause === 0) yield;
    }
  }

  private *readFile(named: string, includedFrom: string[]): Reading<void> {
    const { path: file, format } = formatOf(named);
    const isJournal = format === 'journal' || this.context.dialect === 'ledger';
    // A table's rules come first, since they may name its encoding.
    const text = isJournal || separatorOf[format] === undefined ? this.options.files.read(file) : '';
    if (text === undefined) throw new InputError(`there is no file ${quoted(file)}`);
    if (!this.problems.checkStorable(text, file)) return;
    this.paths.add(file);
    const leaveFile = this.context.enterFile();
    if (!isJournal)
      for (const transaction of this.otherFormat(format, file, text)) this.items.push(transaction);
    for (const block of isJournal ? new LineCursor(text).blocks(this.context.dialect) : []) {
      try {
        const included = this.readBlock(block, file);
        if (included !== undefined) yield* this.include(included, [...includedFrom, posix.normalize(file)]);
      } catch (error) {
        this.problems.add(error, { file, line: block.head.number }, block.body.at(-1)?.number);
      }
      if (++this.steps % blocksPerPause === 0) yield;
    }
    leaveFile();
  }

  private *otherFormat(format: FileFormat, file: string, text: string): Iterable<Transaction> {
    const { context, problems } = this;
    const reading = { files: this.options.files, context, problems };
    const separator = separatorOf[format];
    if (separator !== undefined) return yield* csvTransactions(file, separator, reading);
    if (format === 'rules') {
      const { path, named, isPresent } = dataFileOf(file, reading.files);
      if (!isPresent) return context.warn(`there is no file ${quoted(path)} to read`, { file, line: 1 });
      return yield* csvTransactions(path, separatorOf[formatOf(named).format] ?? ',', reading, file);
    }
    const reader = (format === 'timedot' ? timedot : timeclock)(context);
    for (const [index, line] of new LineCursor(text).excerpt(1, Infinity).entries()) {
      const place = { file, line: index + 1 };
      try {
        if (line.length > lineLengthMax) throw new InputError(tooLong);
        yield* reader.read(line, place);
      } catch (error) {
        problems.add(error, place);
      }
    }
    yield* reader.finish?.(this.now, problems) ?? [];
  }

  private *include(paths: string[], chain: string[]): Reading<void> {
    for (const path of paths) {
      if (chain.includes(path))
        throw new InputError(`the includes go round in a circle: ${[...chain, path].join(' > ')}`);
      if (chain.length >= includeDepthMax)
        throw new InputError(`includes may nest at most ${includeDepthMax} deep`);
      if (++this.includes > includesMax)
        throw new InputError(`a journal may have at most ${includesMax} includes`);
      yield* this.readFile(path, chain);
    }
  }

  /** Returns the files that the block includes, if it is an `include`. */
  private readBlock(block: Block, file: string): string[] | undefined {
    const { head, body } = block;
    const { context } = this;
    const line = head.number;
    this.place.file = file;
    this.place.line = line;
    if (isTooLong(head) || body.some(isTooLong)) throw new InputError(tooLong);
    const first = head.text.charAt(0);
    if (first >= '0' && first <= '9') this.addTransaction(parseTransaction(block, file, context));
    else if (first === 'P') return this.readDirective(block, file);
    // To hledger an indented star starts a comment. One with an amount after it is more likely a stray posting.
    else if (/^\s/.test(head.text))
      expectNoBody(context.dialect === 'hledger' && /^\s+\*(?!.*\S\s\s.*\d)/.test(head.text) ? body : [head]);
    else if (/^[iIoO]\s/.test(head.text) && context.dialect === 'ledger')
      this.addSessions(this.timelog.read(head.text, { file, line }));
    else if (head.text.startsWith('=')) this.addRule(parseAutomated(block, context));
    else if (head.text.startsWith('~')) {
      const { period, schedule, draft } = parsePeriodic(block, context);
      const { description, status, code, note, tags, written } = draft;
      const data: Budget = {
        period,
        schedule,
        description,
        postings: this.settler.balancePlanned(draft.postings),
      };
      if ((status ?? code ?? note) !== undefined) data.heading = { status, code, note, tags, written };
      this.items.push(this.kept({ kind: 'budget', data, file, line }));
    } else return this.readDirective(block, file);
    return undefined;
  }

  private readDirective({ head, body }: Block, file: string): string[] | undefined {
    const { context } = this;
    const { 0: keyword, 1: argument } = splitDirective(head.text);
    if (keyword === 'include' || keyword === 'P') expectNoBody(body);
    if (keyword === 'include') return this.includedBy(includeTarget(argument), file);
    if (keyword === 'P')
      this.items.push(
        this.kept({ kind: 'price', data: parsePrice(argument, context), file, line: head.number }),
      );
    else runDirective(keyword, argument, body, context);
    return undefined;
  }

  private includedBy(target: string, file: string): string[] {
    const { context, options } = this;
    const paths = resolveInclude(target, file, options.files, context.dialect);
    const isJournal = (path: string): boolean => ['journal', 'timeclock'].includes(formatOf(path).format);
    if (context.dialect === 'hledger') return paths;
    const reachesFurther =
      target.includes('**') && resolveInclude(target, file, options.files).length > paths.length;
    if (reachesFurther || !paths.every(isJournal)) context.noteHledgerSyntax(true);
    return paths;
  }

  private kept(item: JournalItem): JournalItem {
    const { keep } = this.options;
    if (keep === undefined) return item;
    // Postings that wait to be added up would stay in memory.
    this.context.balances.catchUp();
    return keep(item);
  }

  private addRule(rule: AutomationRule): void {
    const { context } = this;
    if (context.dialect === 'ledger') context.rules.push(rule);
    else
      context.preamble.rules.push({
        query: rule.query,
        postings: rule.templates.map(({ draft, isFactor }) => ({ ...draft, isFactor })),
      });
  }

  private addTransaction(transaction: Transaction): void {
    const { file, line, draft } = transaction;
    if (this.context.dialect === 'hledger') {
      const data = this.options.auto ? undefined : this.settler.settleIfPlain(transaction);
      this.items.push(data === undefined ? transaction : this.kept({ kind: 'entry', data, file, line }));
    } else if (
      draft.postings.length > 1 ||
      draft.postings.some(({ amount, assertion }) => amount ?? assertion)
    ) {
      const data = this.settler.settleNow(transaction);
      if (data !== undefined) this.items.push(this.kept({ kind: 'entry', data, file, line }));
    }
  }

  private addSessions(sessions: Session[]): void {
    for (const { file, line, account, description, note, isCleared, seconds, ...clock } of sessions) {
      const amount = parseWholeAmount(`${seconds}s`, this.context, 'posting');
      const postings: PostingDraft[] = [
        { account, amount, kind: 'virtual', clock, status: isCleared ? 'cleared' : undefined },
      ];
      const draft = { date: clock.in.slice(0, 10), description, note, postings };
      this.addTransaction({ file, line, lastLine: line, draft, postingLines: [line] });
    }
  }
}
