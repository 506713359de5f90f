import { posix } from 'node:path';
import type { IsoDate } from '@counterfoil/calendar';
import type { HostResolver } from '@counterfoil/expressions';
import type { Dialect, Entry, PostingDraft } from '@counterfoil/ledger';
import { findUnstorable, InputError, quoted } from '@counterfoil/text';
import { Context, type Transaction } from './context';
import { expectNoBody, parsePrice, runDirective, splitDirective } from './directives';
import { includeTarget, resolveInclude, type JournalFiles } from './files';
import type { Journal, JournalItem, Place } from './journal';
import { LineCursor, type Block, type Line } from './lines';
import { parseWholeAmount } from './posting-syntax';
import { Problems } from './problems';
import { applyOption, type Option } from './settings';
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
  /** The time of day at which a timelog's open sessions end. */
  time?: string;
  /** Names that the host adds to expressions. */
  resolve?: HostResolver;
}

/** Reading pauses now and then, so that a server can attend to other work. */
export type Reading<Result> = Generator<void, Result>;

export const includeDepthMax = 50;
const includesMax = 10_000;
const lineLengthMax = 20_000;
const blocksPerPause = 1_000;

const isTooLong = ({ text }: Line): boolean => text.length > lineLengthMax;

/** Reads a journal by the rules of one dialect. */
export class Reader {
  readonly context: Context;
  private readonly problems: Problems;
  private readonly settler: Settler;
  private readonly items: (JournalItem | Transaction)[] = [];
  private readonly timelog: Timelog;
  private readonly warnings: Journal['warnings'] = [];
  private readonly paths = new Set<string>();
  private readonly place: Place = { file: '', line: 0 };
  private includes = 0;
  private steps = 0;

  constructor(
    dialect: Dialect,
    private readonly options: ReadOptions,
    isGuess = false,
  ) {
    this.context = new Context(dialect, { today: options.today, isGuess, resolve: options.resolve });
    for (const option of options.options ?? []) applyOption(this.context.settings, option);
    this.timelog = new Timelog(this.context);
    this.context.warn = (cause): void => void this.warnings.push({ ...this.place, cause });
    this.problems = new Problems(options.files);
    this.settler = new Settler(this.context, this.problems, dialect === 'ledger' || options.auto === true);
  }

  *read(): Reading<Journal> {
    for (const root of this.options.roots) yield* this.readFile(root, []);
    this.addSessions(this.timelog.finish(`${this.options.today}T${this.options.time ?? '00:00:00'}`));
    const settled = new Map<Transaction, Entry>();
    for (const [transaction, entry] of this.settler.settleByDate(
      this.items.filter((item) => 'draft' in item),
    )) {
      settled.set(transaction, entry);
      if (++this.steps % blocksPerPause === 0) yield;
    }
    const items = this.items.map((item): JournalItem => {
      if (!('draft' in item)) return item;
      const data = settled.get(item);
      if (data === undefined) throw new Error(`The transaction at ${item.file}:${item.line} was not settled`);
      return { kind: 'entry', data, file: item.file, line: item.line };
    });
    const { dialect, accounts, commodities, preamble, payeeAliases, accountsByPayee } = this.context;
    return {
      ...{ dialect, items, accounts: accounts.declared, commodities: commodities.attributes(), preamble },
      payeeRules: { aliases: payeeAliases, accounts: accountsByPayee },
      warnings: this.warnings,
      paths: [...this.paths],
    };
  }

  private *readFile(file: string, includedFrom: string[]): Reading<void> {
    const text = this.options.files.read(file);
    if (text === undefined) throw new InputError(`there is no file ${quoted(file)}`);
    const unstorable = findUnstorable(text);
    if (unstorable !== undefined) {
      const line = text.slice(0, unstorable.offset).split(/\r\n?|\n/).length;
      return this.problems.add(new InputError(`this line holds ${unstorable.cause}`), { file, line });
    }
    this.paths.add(file);
    const leaveFile = this.context.enterFile();
    for (const block of new LineCursor(text).blocks()) {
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
    if (isTooLong(head) || body.some(isTooLong)) {
      throw new InputError(`a line may have at most ${lineLengthMax} characters`);
    }
    if (/^\d/.test(head.text)) this.addTransaction(parseTransaction(block, file, context));
    else if (/^\s/.test(head.text)) expectNoBody([head]);
    else if (/^[iIoO]\s/.test(head.text) && context.dialect === 'ledger')
      this.addSessions(this.timelog.read(head.text, { file, line }));
    else if (head.text.startsWith('=')) context.rules.push(parseAutomated(block, context));
    else if (head.text.startsWith('~')) {
      const { period, schedule, draft } = parsePeriodic(block, context);
      const data = {
        period,
        schedule,
        description: draft.description,
        postings: this.settler.balance(draft.postings),
      };
      this.items.push({ kind: 'budget', data, file, line });
    } else {
      const [keyword, argument] = splitDirective(head.text);
      if (keyword === 'include' || keyword === 'P') expectNoBody(body);
      if (keyword === 'include') return resolveInclude(includeTarget(argument), file, this.options.files);
      if (keyword === 'P')
        this.items.push({ kind: 'price', data: parsePrice(argument, context), file, line });
      else runDirective(keyword, argument, body, context);
    }
    return undefined;
  }

  private addTransaction(transaction: Transaction): void {
    const { file, line, draft } = transaction;
    if (this.context.dialect === 'hledger') this.items.push(transaction);
    else if (
      draft.postings.length > 1 ||
      draft.postings.some(({ amount, assertion }) => amount ?? assertion)
    ) {
      const data = this.settler.settleNow(transaction);
      if (data !== undefined) this.items.push({ kind: 'entry', data, file, line });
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
