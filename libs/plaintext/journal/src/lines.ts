import type { Dialect } from '@counterfoil/ledger';

export interface Line {
  number: number;
  /** Without trailing white space. */
  text: string;
}

/** A line at the margin, and the indented lines under it with their indentation removed. */
export interface Block {
  head: Line;
  body: Line[];
}

/** A line's indentation may have come from a web page or word processor. */
const isIndent = (code: number): boolean => code === 32 || code === 9 || code === 0xa0;

/** Walks a file's text without copying it into lines. */
export class LineCursor {
  private readonly text: string;
  private lineNumber = 0;
  offset = 0;

  constructor(text: string) {
    const unmarked = text.startsWith('\ufeff') ? text.slice(1) : text;
    this.text = unmarked.includes('\r') ? unmarked.replace(/\r+\n|\r/g, '\n') : unmarked;
  }

  get length(): number {
    return this.text.length;
  }

  /** Leaves out comments. A head that starts with a space is an indented line that belongs to nothing. */
  *blocks(dialect?: Dialect): Generator<Block> {
    for (let head = this.next(); head !== undefined; head = this.next()) {
      if (head.text === '') continue;
      const comment = /^(?:\s*[;#]|[*%|]|([!@]?(?:comment|test)(?:\s|$)))/.exec(head.text);
      // To hledger only the bare word starts a block of comment, which could hide the rest of the file.
      const isMistaken = dialect === 'hledger' && comment?.[1] !== undefined && head.text !== 'comment';
      if (comment === null || isMistaken) yield { head, body: this.body() };
      else if (comment[1] !== undefined) this.skipCommentBlock();
    }
  }

  /** Lines `first` to `last` as written. */
  excerpt(first: number, last: number): string[] {
    const cursor = new LineCursor(this.text);
    const lines: string[] = [];
    for (let line = cursor.next(); line !== undefined && line.number <= last; line = cursor.next()) {
      if (line.number >= first) lines.push(line.text);
    }
    return lines;
  }

  private body(): Line[] {
    const body: Line[] = [];
    while (isIndent(this.text.charCodeAt(this.offset))) {
      const line = this.next();
      if (line === undefined || line.text === '') break;
      line.text = line.text.trimStart();
      body.push(line);
    }
    return body;
  }

  private skipCommentBlock(): void {
    let line = this.next();
    while (line !== undefined && !/^end (comment|test)/.test(line.text)) line = this.next();
  }

  private next(): Line | undefined {
    if (this.offset >= this.text.length) return undefined;
    const newline = this.text.indexOf('\n', this.offset);
    const end = newline < 0 ? this.text.length : newline;
    const text = this.text.slice(this.offset, end).trimEnd();
    this.offset = end + 1;
    return { number: ++this.lineNumber, text };
  }
}
