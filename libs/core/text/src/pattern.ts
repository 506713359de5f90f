import { RE2JS } from 're2js';
import { needOfExpression, type TextNeed } from './fragments';
import { InputError, quoted } from './input-error';

const patternLengthMax = 1_000;

/** A user's regular expression. It ignores case and matches in linear time, so it cannot hang a server. */
export class Pattern {
  private compiled: RE2JS | undefined;
  private longest: RE2JS | undefined;
  private readonly plainText: string | undefined;
  /** If it is plain text, perhaps anchored: that text in lower case, with a line break for each anchor. */
  readonly literal: string | undefined;

  constructor(readonly source: string) {
    if (source.length > patternLengthMax) {
      throw new InputError(`a pattern may have at most ${patternLengthMax} characters`);
    }
    // Most patterns are plain text, and a report that has only those never loads the engine.
    this.plainText = /^[\w :&-]*$/.test(source) ? source.toLowerCase() : undefined;
    if (/^\^?[\w :&-]+\$?$/.test(source)) this.literal = source.toLowerCase().replace(/[$^]/g, '\n');
    if (this.plainText === undefined) this.compile();
  }

  test(text: string): boolean {
    if (this.plainText !== undefined) return text.toLowerCase().includes(this.plainText);
    return this.compile().matcher(text).find();
  }

  /** Replaces every match; `\1` in the replacement stands for the first group. */
  replaceAll(text: string, replacement: string): string {
    const matcher = this.compile().matcher(text);
    let result = '';
    let copiedUpTo = 0;
    while (matcher.find()) {
      result += text.slice(copiedUpTo, matcher.start());
      result += replacement.replace(/\\(\d)/g, (_, digit: string) => {
        if (Number(digit) > matcher.groupCount()) throw new InputError(`the pattern has no group ${digit}`);
        return matcher.group(Number(digit)) ?? '';
      });
      copiedUpTo = matcher.end();
    }
    return result + text.slice(copiedUpTo);
  }

  /** What each group holds in the leftmost match, if any. Of alternatives, POSIX takes the longest and Perl the first. */
  groupsIn(text: string, choice: 'longest' | 'first'): string[] | undefined {
    const compiled =
      choice === 'first' ? this.compile() : (this.longest ??= this.compileWith(RE2JS.LONGEST_MATCH));
    const matcher = compiled.matcher(text);
    if (!matcher.find()) return undefined;
    return Array.from({ length: matcher.groupCount() }, (_, index) => matcher.group(index + 1) ?? '');
  }

  get groupCount(): number {
    return this.plainText === undefined ? this.compile().groupCount() : 0;
  }

  /** What every text that matches has. */
  get need(): TextNeed {
    return needOfExpression(this.expression);
  }

  private get expression(): string {
    return this.source.replace(/\\[<>]/g, '\\b');
  }

  private compile(): RE2JS {
    return (this.compiled ??= this.compileWith(0));
  }

  private compileWith(flags: number): RE2JS {
    try {
      return RE2JS.compile(this.expression, RE2JS.CASE_INSENSITIVE | flags);
    } catch (error) {
      const cause = error instanceof Error ? error.message.replace('error parsing regexp: ', '') : '';
      throw new InputError(`${quoted(this.source)} is not a valid pattern: ${cause}`);
    }
  }
}
