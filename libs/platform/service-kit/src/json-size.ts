import { Problem } from './problem';

const jsonValuesMax = 2_000_000;
const jsonDepthMax = 100;

/** Comes before parsing, because `[{},{},…]` takes twenty times its length in memory. It checks no syntax. */
export function checkJsonSize(text: string): void {
  let [values, depth] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    const mark = text[at];
    if (mark === '"') at = endOfString(text, at);
    else if (mark === '}' || mark === ']') depth--;
    else if (mark === ',' || mark === '{' || mark === '[') {
      if (mark !== ',' && ++depth > jsonDepthMax)
        throw tooMany(`is nested deeper than the limit of ${jsonDepthMax}`);
      if (++values > jsonValuesMax) throw tooMany(`has more values than the limit of ${jsonValuesMax}`);
    }
  }
}

function endOfString(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); end >= 0; end = text.indexOf('"', end + 1)) {
    let backslashes = 0;
    while (text[end - backslashes - 1] === '\\') backslashes++;
    if (backslashes % 2 === 0) return end;
  }
  return text.length;
}

function tooMany(cause: string): Problem {
  return new Problem(413, 'too_many_items', `the body ${cause}`, { field: 'body' });
}
