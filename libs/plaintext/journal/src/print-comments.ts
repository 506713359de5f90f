import type { PostingDraft } from '@counterfoil/ledger';
import { scanComment } from './comments';

/** The comment lines that carry a note, tags and a posting's own dates. */
export function commentLines({
  note,
  tags,
  date,
  auxDate,
}: Pick<PostingDraft, 'note' | 'tags' | 'date' | 'auxDate'>): string[] {
  const dates = (date ?? auxDate) ? [`[${date ?? ''}${auxDate ? `=${auxDate}` : ''}]`] : [];
  const noteLines = note?.split(/\r\n?|\n/) ?? [];
  const inNote = new Set(noteLines.flatMap((line) => scanComment(line, 'ledger').tags.map(([name]) => name)));
  const tagLines = Object.entries(tags ?? {})
    .filter(([name]) => !inNote.has(name))
    .map(([name, value]) => (value === '' ? `:${name}:` : `${name}: ${value}`));
  return [...dates, ...[...noteLines, ...tagLines].map(defuse).filter((line) => line !== '')];
}

/** Keeps text from being read as a date or an expression, which would change the figures or fail. */
function defuse(line: string): string {
  return line
    .replace(/^\[[\d=/.-]+\]$/, '')
    .replace(/\[(?=[\d=/.-])/g, '[ ')
    .replace(/(^|[\s,:])(date2?|value):/gi, '$1$2 :')
    .replace(/^(\S+):(:(\s|$))/, '$1 :$2');
}
