/** The records of a BAI2 file, each with its continuations. */
import { InputError, quoted } from '@counterfoil/text';
import { numberedLines } from '../statement';

const fieldsMax = 10_000;

/** Its fields are taken from the left, since what one means depends on those before it. */
export class Bai2Record {
  private readonly fields: string[] = [];
  /** The fields that start a continuation. */
  private readonly starts = new Set<number>();
  private at = 0;

  constructor(
    readonly code: string,
    readonly line: number,
  ) {}

  add(text: string): void {
    this.starts.add(this.fields.length);
    this.fields.push(
      ...text
        .trimEnd()
        .replace(/\/$/, '')
        .split(',', fieldsMax + 1),
    );
    if (this.fields.length > fieldsMax) throw this.problem(`a record may have at most ${fieldsMax} fields`);
  }

  get isDone(): boolean {
    return this.at >= this.fields.length;
  }

  next(): string {
    return this.fields[this.at++]?.trim() ?? '';
  }

  skip(count: number): void {
    this.at += count;
  }

  /** The last field of a transaction is text, in which commas stand for themselves. */
  rest(): string {
    return this.fields
      .map((field, at) =>
        at < this.at ? '' : at === this.at || this.starts.has(at) ? ` ${field}` : `,${field}`,
      )
      .join('');
  }

  problem(cause: string): InputError {
    return new InputError(`line ${this.line}: ${cause}`);
  }
}

export function* recordsOf(text: string): Iterable<Bai2Record> {
  let record: Bai2Record | undefined;
  for (const { line, text: written } of numberedLines(text)) {
    // Records of a fixed length may share a line. A slash inside a transaction's text ends nothing.
    const between = /^\s*01,/.test(written)
      ? /(?<=\/) *(?=(?:0[123]|16|49|88|9[89]),)/
      : /(?<=\/) +(?=(?:0[123]|16|49|88|9[89]),)/;
    for (const part of written.split(between, 1_000_000)) {
      const [, code, rest = part] = /^\s*(\d\d)[,:](.*)$/s.exec(part) ?? [];
      if (part.trim() === '') continue;
      if (code !== undefined && code !== '88') {
        if (record !== undefined) yield record;
        record = new Bai2Record(code, line);
      } else if (record === undefined || (code === undefined && record.code !== '16'))
        throw new InputError(`line ${line}: ${quoted(part)} is not a BAI2 record`);
      record.add(rest);
    }
  }
  if (record !== undefined) yield record;
}
