/**
 * Ids, hashes and secrets differ from run to run. Each recorded one is paired with the one that stands in its place
 * when it is first seen. From then on it must be that one everywhere, and no other recorded value may be.
 */
const kinds = [
  // An event's id starts with its position, which is not random and has to be equal.
  /(?<=\b[\da-f]{8}-[\da-f]{4}-)8[\da-f]{3}-[\da-f]{4}-[\da-f]{12}\b/,
  /\b(?!0{64})[\da-f]{64}\b/,
  /(?<=\bcf[a-z]?_)[\w-]{43}/,
  /(?<=\bwhsec_)[\w+/]{43}=/,
  // The id of a token or a webhook.
  /(?<=^|\/)[\da-f]{16}(?=$|\/)/,
];
const randomValue = new RegExp(kinds.map(({ source }) => `(${source})`).join('|'), 'g');

const withoutRandomValues = (text: string): string =>
  text.replace(randomValue, (_, ...groups) => `<${groups.findIndex((group) => group !== undefined)}>`);

export class RandomValues {
  private readonly present = new Map<string, string>();
  private readonly taken = new Set<string>();
  private readonly cursors = new Map<string, string>();

  /** Whether the texts are equal but for random values that pair up. */
  match(recorded: string, actual: string): boolean {
    if (withoutRandomValues(recorded) !== withoutRandomValues(actual)) return false;
    const values = actual.match(randomValue) ?? [];
    return (recorded.match(randomValue) ?? []).every((value, index) => this.pair(value, values[index]));
  }

  /** A cursor is opaque: all that counts is the page that it leads to. */
  noteCursor(recorded: string, actual: string): void {
    this.cursors.set(recorded, actual);
  }

  /** A recorded request, with this run's values. */
  translate<Value>(value: Value): Value {
    if (value === undefined) return value;
    return JSON.parse(JSON.stringify(value), (_, part) =>
      typeof part === 'string'
        ? part
            .replace(/(?<=[?&]cursor=)[^&]+/, (cursor) => this.cursors.get(cursor) ?? cursor)
            .replace(randomValue, (recorded) => this.present.get(recorded) ?? recorded)
        : part,
    );
  }

  private pair(recorded: string, actual: string): boolean {
    if (this.present.has(recorded)) return this.present.get(recorded) === actual;
    if (this.taken.has(actual)) return false;
    this.present.set(recorded, actual);
    this.taken.add(actual);
    return true;
  }
}
