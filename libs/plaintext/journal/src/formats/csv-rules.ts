/** hledger's rules files, which say how the rows of a CSV file become transactions. */
import { posix } from 'node:path';
import { InputError, Pattern, quoted } from '@counterfoil/text';
import { JournalError } from '../journal-error';
import type { JournalFiles } from '../journal-files';

/** Without a field, it is tried on the whole row. */
export interface Matcher {
  field?: string;
  pattern: Pattern;
  isNegated: boolean;
}

export interface Conditional {
  /** It applies if all the matchers of any group match. */
  groups: Matcher[][];
  assignments: Map<string, string>;
  /** An assignment has `\1` or the like, for what a group of its patterns matched. */
  usesGroups: boolean;
}

export interface CsvRules {
  /** `separator`, `date-format` and the like. The last of each holds, but the first `skip`. */
  settings: Map<string, string>;
  columns: string[];
  assignments: Map<string, string>;
  conditionals: Conditional[];
}

interface RuleLine {
  file: string;
  line: number;
  text: string;
}

const settingNames =
  /^(skip|separator|date-format|decimal-mark|newest-first|intra-day-reversed|balance-type|timezone|source|archive|encoding)$/;
const fieldNames =
  /^(date2?|status|code|description|(comment|currency|balance)\d{0,2}|account\d\d?|amount\d{0,2}(-in|-out)?|skip|end)$/;
const ruleLinesMax = 100_000;
const isComment = (text: string): boolean => /^\s*[#;*]/.test(text);

export function readRules(path: string, files: JournalFiles): CsvRules {
  return new RulesParser(linesOf(path, files, [], [])).parse();
}

/** The index of the column with this name or number, or -1. */
export function columnOf({ columns }: CsvRules, name: string): number {
  return /^\d+$/.test(name) ? Number(name) - 1 : columns.indexOf(name.toLowerCase());
}

/** Whether any rule gives this field a value. */
export function assigns(rules: CsvRules, field: string): boolean {
  return [rules, ...rules.conditionals].some(({ assignments }) => assignments.has(field));
}

/** The files that a rules file includes. */
export function rulesIncludedBy(path: string, text: string): string[] {
  return [...text.matchAll(/^include\s+(.*\S)/gm)].map(([, target = '']) =>
    /^~?\//.test(target) ? target : posix.join(posix.dirname(path), target),
  );
}

/** The encoding of the data, without the trouble of reading rules that may be faulty. */
export function encodingNamedBy(texts: Iterable<string>): string | undefined {
  return [...texts].map((text) => [...text.matchAll(/^encoding[ \t:]+(\S+)/gm)].at(-1)?.[1]).find(Boolean);
}

function refuse({ file, line, text }: RuleLine, cause: string): never {
  throw new JournalError([{ file, line, text, cause }]);
}

function linesOf(file: string, files: JournalFiles, chain: string[], lines: RuleLine[]): RuleLine[] {
  for (const [index, text] of (files.read(file) ?? '')
    .replace(/^\ufeff/, '')
    .split(/\r+\n|\r|\n/)
    .entries()) {
    const line = { file, line: index + 1, text };
    const [included] = rulesIncludedBy(file, text);
    if (lines.push(included === undefined ? line : { ...line, text: '#' }) > ruleLinesMax)
      refuse(line, `rules may have at most ${ruleLinesMax} lines`);
    if (included === undefined) continue;
    if ([...chain, file].includes(included)) refuse(line, 'the includes go round in a circle');
    if (files.read(included) === undefined) refuse(line, `there is no file ${quoted(included)}`);
    linesOf(included, files, [...chain, file], lines);
  }
  return lines;
}

class RulesParser {
  private readonly rules: CsvRules = {
    settings: new Map(),
    columns: [],
    assignments: new Map(),
    conditionals: [],
  };
  private next = 0;

  constructor(private readonly lines: RuleLine[]) {}

  parse(): CsvRules {
    for (let line = this.take(); line !== undefined; line = this.take()) {
      if (line.text.trim() === '' || isComment(line.text)) continue;
      const [name, value] = split(line.text);
      if (/^if[^\w\s]/.test(line.text)) this.table(line);
      else if (name === 'if') this.block(line);
      else if (name === 'fields') this.fields(value);
      else if (!settingNames.test(name)) this.rules.assignments.set(...this.assignment(line, line.text, []));
      // These would pass for UTF-8, and be misread.
      else if (name === 'encoding' && /^(iso-?2022|jis|utf-?32)/i.test(value))
        refuse(line, `the encoding ${quoted(value.trim())} cannot be read; save the file as UTF-8`);
      else if (name !== 'skip' || !this.rules.settings.has(name)) this.rules.settings.set(name, value.trim());
    }
    return this.rules;
  }

  private fields(list: string): void {
    const names = list.split(/[#;]/, 1)[0]?.split(',') ?? [];
    this.rules.columns = names.map((name) =>
      name
        .trim()
        .replace(/^"(.*)"$/, '$1')
        .toLowerCase(),
    );
    for (const [index, name] of this.rules.columns.entries())
      if (fieldNames.test(name) && name !== 'skip' && name !== 'end')
        this.rules.assignments.set(name, `%${index + 1}`);
  }

  private block(head: RuleLine): void {
    const groups: Matcher[][] = [];
    const first = head.text.slice('if'.length).trim();
    if (first !== '') this.addMatchers(groups, head, first);
    for (let line; (line = this.take(/^\S/));)
      if (!isComment(line.text)) this.addMatchers(groups, line, line.text);
    const assignments = new Map<string, string>();
    for (let line; (line = this.take(/^(\s+\S|[#;*])/));)
      if (!isComment(line.text)) assignments.set(...this.assignment(line, line.text.trimStart(), groups));
    if (groups.length === 0 || assignments.size === 0)
      refuse(head, 'an "if" needs a pattern, and then indented rules on the lines below');
    this.addConditional(groups, assignments);
  }

  /** `if,account2,comment`, and then a pattern and those values on each line. */
  private table(head: RuleLine): void {
    const separator = head.text.charAt('if'.length);
    const names = head.text.trimEnd().split(separator).slice(1);
    const unknown = names.find((name) => !fieldNames.test(name));
    if (unknown !== undefined) refuse(head, `${quoted(unknown)} is not a field of a transaction`);
    const before = this.rules.conditionals.length;
    for (let line; (line = this.take(/\S/));) {
      if (/^[#;*]/.test(line.text)) continue;
      const [matcher = '', ...values] = line.text.split(separator);
      if (values.length !== names.length)
        refuse(line, `this line has ${values.length} values, but its table has ${names.length} fields`);
      const groups: Matcher[][] = [];
      this.addMatchers(groups, line, matcher);
      for (const value of values) checkGroups(line, value, groups);
      this.addConditional(groups, new Map(names.map((name, index) => [name, values[index] ?? ''])));
    }
    if (this.rules.conditionals.length === before) refuse(head, 'this table has no lines');
  }

  private addConditional(groups: Matcher[][], assignments: Map<string, string>): void {
    const usesGroups = [...assignments.values()].some((value) => /\\\d/.test(value));
    this.rules.conditionals.push({ groups, assignments, usesGroups });
  }

  /** `&&` joins matchers on one line, as it does at the start of the next. */
  private addMatchers(groups: Matcher[][], line: RuleLine, text: string): void {
    for (const part of text.trim().split(/(?=&&)(?<!&)/)) this.addMatcher(groups, line, part);
  }

  private addMatcher(groups: Matcher[][], line: RuleLine, text: string): void {
    const [, and, not, field, source = ''] =
      /^(&&?\s*)?(!\s*)?(?:%([\p{L}\d_-]+)\s+(?=\S))?(.*)$/su.exec(text.trim()) ?? [];
    if (source === '') refuse(line, 'a pattern is missing');
    try {
      const matcher = { field, pattern: new Pattern(source.normalize()), isNegated: not !== undefined };
      if (and !== undefined && groups.length > 0) groups.at(-1)?.push(matcher);
      else groups.push([matcher]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refuse(line, error.message);
    }
  }

  private assignment(line: RuleLine, text: string, groups: Matcher[][]): [string, string] {
    const [name, value] = split(text);
    if (!fieldNames.test(name))
      refuse(
        line,
        name === ''
          ? 'this indented line belongs to no "if"'
          : `${quoted(name)} is neither a rule nor a field of a transaction`,
      );
    checkGroups(line, value, groups);
    return [name, value];
  }

  private take(shape?: RegExp): RuleLine | undefined {
    const line = this.lines[this.next];
    if (line === undefined || shape?.test(line.text) === false) return undefined;
    this.next++;
    return line;
  }
}

function checkGroups(line: RuleLine, value: string, groups: Matcher[][]): void {
  for (const [reference, number] of value.matchAll(/\\(\d+)/g)) {
    const count = groups.flat().reduce((sum, { pattern }) => sum + pattern.groupCount, 0);
    if (Number(number) < 1 || Number(number) > count)
      refuse(
        line,
        `${reference} stands for a group in parentheses, and this rule's patterns have ${count || 'none'}`,
      );
  }
}

function split(text: string): [name: string, value: string] {
  const [, name = '', value = ''] = /^([^\s:]*)\s*:?\s*(.*)$/s.exec(text) ?? [];
  return [name, value];
}
