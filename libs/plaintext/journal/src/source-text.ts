import type { JournalFiles } from './files';
import type { Place } from './journal';

/** Where something stands in its file. Offsets count bytes, from 0. */
export interface Extent extends Place {
  lastLine: number;
  begin: number;
  end: number;
}

export interface EntryText extends Extent {
  text: string;
  /** Those that were written, in order. */
  postings: Extent[];
}

/** Finds entries' text again when a report asks, so that reading need not keep it. */
export class SourceText {
  private readonly indexes = new Map<string, { lines: string[]; offsets: number[] }>();

  constructor(private readonly files: JournalFiles) {}

  entryAt({ file, line }: Place): EntryText {
    const { lines, offsets } = this.indexOf(file);
    const extent = (first: number, last: number): Extent => ({
      file,
      line: first,
      lastLine: last,
      begin: offsets[first - 1] ?? 0,
      end: offsets[last] ?? 0,
    });
    const starts: number[] = [];
    let last = line;
    while (/^\s+\S/.test(lines[last] ?? ''))
      if (!/^\s*(;|(assert|check|expr)\s)/.test(lines[last++] ?? '')) starts.push(last);
    const postings = starts.map((start, index) => extent(start, (starts[index + 1] ?? last + 1) - 1));
    return {
      ...extent(line, last),
      text: lines
        .slice(line - 1, last)
        .join('')
        .replace(/\r\n?/g, '\n')
        .replace(/\n$/, ''),
      postings,
    };
  }

  private indexOf(file: string): { lines: string[]; offsets: number[] } {
    let index = this.indexes.get(file);
    if (index === undefined) {
      const lines = (this.files.read(file) ?? '').split(/(?<=\n|\r(?![\r\n]))/);
      const encoder = new TextEncoder();
      let offset = 0;
      this.indexes.set(
        file,
        (index = { lines, offsets: [0, ...lines.map((text) => (offset += encoder.encode(text).length))] }),
      );
    }
    return index;
  }
}
