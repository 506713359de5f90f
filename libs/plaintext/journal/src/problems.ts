import { findUnstorable, InputError } from '@counterfoil/text';
import type { JournalFiles } from './files';
import type { Place } from './journal';
import { JournalError, type JournalProblem } from './journal-error';
import { LineCursor, type Line } from './lines';

const problemsMax = 20;
const excerptLinesMax = 12;
const excerptWidthMax = 200;

/** A fault on one line of a block that has several. */
export class LineError extends InputError {
  constructor(
    readonly line: number,
    message: string,
  ) {
    super(message);
  }
}

/** Runs the parser of one line, and blames that line for what it throws. */
export function onLine<Result>(line: Pick<Line, 'number'>, parse: () => Result): Result {
  try {
    return parse();
  } catch (error) {
    throw placedOn(line, error);
  }
}

export function placedOn(line: Pick<Line, 'number'>, error: unknown): unknown {
  return error instanceof InputError && !(error instanceof LineError)
    ? new LineError(line.number, error.message)
    : error;
}

/** Collects faults so that reading can go on, up to the number that anyone would read. */
export class Problems {
  private readonly found: JournalProblem[] = [];

  constructor(private readonly files: JournalFiles) {}

  get isEmpty(): boolean {
    return this.found.length === 0;
  }

  /** Anything but an input error is a bug, and is thrown again. */
  add(error: unknown, place: Place, lastLine = place.line): void {
    if (!(error instanceof InputError)) throw error;
    const [line, last] = error instanceof LineError ? [error.line, error.line] : [place.line, lastLine];
    const cursor = new LineCursor(this.files.read(place.file) ?? '');
    const lines = cursor.excerpt(line, Math.min(last, line + excerptLinesMax - 1));
    const printable = lines.map((text) =>
      text
        .slice(0, excerptWidthMax)
        .toWellFormed()
        .replace(/[^\P{Cc}\t]/gu, '\ufffd'),
    );
    this.found.push({ file: place.file, line, cause: error.message, text: printable.join('\n') });
    if (this.found.length === problemsMax) this.throwIfAny();
  }

  /** False, with a fault added, if the text has a character that no store can keep. */
  checkStorable(text: string, file: string): boolean {
    const unstorable = findUnstorable(text);
    if (unstorable === undefined) return true;
    const line = text.slice(0, unstorable.offset).split(/\r\n?|\n/).length;
    this.add(new InputError(`this line holds ${unstorable.cause}`), { file, line });
    return false;
  }

  throwIfAny(): void {
    if (!this.isEmpty) throw new JournalError(this.found);
  }
}
