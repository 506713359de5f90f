/** What a text must contain if a pattern is to match it. An index uses this to pass over texts that cannot match. */

/** A fragment, in any case; all of several needs; or one of them. All of none is no need. */
export type TextNeed = string | { all: TextNeed[] } | { any: TextNeed[] };

export const noNeed: TextNeed = { all: [] };

/** The parts of RE2's syntax that are understood. A pattern with any other needs nothing. */
const tokenShape = new RegExp(
  [
    String.raw`(?<open>\((?:\?:|(?!\?)))`,
    String.raw`(?<repeat>(?:[*+?]|\{\d+(?:,\d*)?\})+)`,
    String.raw`(?<other>[.^$\{\n]|\\[bBdDsSwWAz]|\[(?!\^?\])(?:[^\\\[\]]|\\[^Q])+\])`,
    String.raw`(?<literal>[^\\\[()|]|\\[ -\/:-@\[-\x60\{-~])`,
    '[)|]',
  ].join('|'),
  'guy',
);

/** `source` is a valid regular expression of RE2. No fragment has a line break. */
export function needOfExpression(source: string): TextNeed {
  const tokens = [...source.matchAll(tokenShape)];
  const isUnderstood = tokens.reduce((length, [text]) => length + text.length, 0) === source.length;
  return isUnderstood ? takeAlternatives(tokens) : noNeed;
}

/** Takes the tokens up to the end of the group. */
function takeAlternatives(tokens: RegExpExecArray[]): TextNeed {
  const any: TextNeed[] = [];
  let all: TextNeed[] = [];
  let fragment = '';
  const endFragment = (): void => {
    if (fragment !== '') all.push(fragment);
    fragment = '';
  };
  for (let token = tokens.shift(); token !== undefined && token[0] !== ')'; token = tokens.shift()) {
    const group = token.groups?.open === undefined ? undefined : takeAlternatives(tokens);
    const repeat = tokens[0]?.groups?.repeat;
    const isRequired = repeat === undefined || repeat === '+';
    const literal = isRequired ? token.groups?.literal : undefined;
    if (literal === undefined) endFragment();
    else fragment += literal.replace(/^\\/, '');
    if (group !== undefined && isRequired) all.push(group);
    if (token[0] === '|') {
      any.push({ all });
      all = [];
    }
  }
  endFragment();
  return { any: [...any, { all }] };
}

/** Where new versions of Unicode add capitals, and the halves of characters beyond 16 bits. All count as one. */
const unsettled = /[\u0180-\u02af\u1c80-\u1dbf\u2c00-\u2dff\ua640-\ua7ff\ud800-\udfff]/;
const foldedUnits = new Uint16Array(2 ** 16);

/** Gives one number for all UTF-16 units that a `Pattern` may take for each other, on every version of Node. */
export function foldUnit(unit: number): number {
  const known = foldedUnits[unit];
  if (known) return known;
  const folded = String.fromCharCode(unit).toLowerCase().toUpperCase().toLowerCase().charAt(0);
  return (foldedUnits[unit] = unsettled.test(folded) ? 0xfffd : folded.charCodeAt(0));
}

function hasFragment(text: string, fragment: string): boolean {
  const first = foldUnit(fragment.charCodeAt(0));
  for (let start = 0; start + fragment.length <= text.length; start++) {
    if (foldUnit(text.charCodeAt(start)) !== first) continue;
    let at = 1;
    while (
      at < fragment.length &&
      foldUnit(text.charCodeAt(start + at)) === foldUnit(fragment.charCodeAt(at))
    )
      at++;
    if (at === fragment.length) return true;
  }
  return false;
}

export function meetsNeed(text: string, need: TextNeed): boolean {
  if (typeof need === 'string') return hasFragment(text, need);
  const isMet = (part: TextNeed): boolean => meetsNeed(text, part);
  return 'all' in need ? need.all.every(isMet) : need.any.some(isMet);
}
