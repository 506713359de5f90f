import { hledgerTagsIn, noteAsWritten } from '@counterfoil/expressions';
import type { Annotations, Dialect } from '@counterfoil/ledger';

/** What a comment holds besides its text. The dates are as written. */
export interface CommentData {
  tags: [name: string, value: string][];
  date?: string;
  auxDate?: string;
}

export function scanComment(text: string, dialect: Dialect): CommentData {
  const tags = text.includes(':') ? (dialect === 'ledger' ? ledgerTags(text) : hledgerTagsIn(text)) : [];
  const [, date, auxDate] = /\[(?=[\d=])(\d+[-/.][\d/.-]+)?(?:=(\d+[-/.][\d/.-]+))?\]/.exec(text) ?? [];
  if (dialect === 'ledger') return { tags, date, auxDate };
  const tagged = (wanted: string): string | undefined =>
    tags.find(([name]) => name === wanted)?.[1].split(/\s/)[0];
  return { tags, date: tagged('date') ?? date, auxDate: tagged('date2') ?? auxDate };
}

/** `raw` is all that follows the semicolon. */
export function annotate(target: Annotations, raw: string, tags: CommentData['tags']): void {
  const text = raw.trim();
  if (raw !== ` ${text}` || target.written?.note !== undefined) {
    const before = noteAsWritten(target);
    target.written = { ...target.written, note: before === undefined ? raw : `${before}\n${raw}` };
  }
  target.note = target.note === undefined ? text : `${target.note}\n${text}`;
  if (tags.length > 0) target.tags = { ...target.tags, ...Object.fromEntries(tags) };
}

/** `:one:two:` anywhere, or `Name: value` at the start. */
function ledgerTags(text: string): CommentData['tags'] {
  const [, name, value = ''] = /^([^\s:]\S*?)::?(?:\s+(.*))?$/.exec(text) ?? [];
  if (name !== undefined) return [[name, value]];
  const lists = text.split(/\s+/).filter((word) => word.startsWith(':') && word.endsWith(':'));
  return lists.flatMap((list) => list.split(':').filter(Boolean)).map((flag) => [flag, '']);
}
