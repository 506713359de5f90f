import { ofxRoot } from '@counterfoil/files';

export interface OfxTag {
  /** In capitals, and with a slash if it closes. */
  name: string;
  /** The text up to the next tag. */
  value: string;
  line: number;
}

const entities = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: ' ' }));

function unescaped(text: string): string {
  return text.replace(
    /&(?:#(\d{1,6})|#x([\da-f]{1,5})|(\w+));/gi,
    (all, decimal?: string, hex?: string, name?: string) =>
      name === undefined
        ? String.fromCodePoint(decimal === undefined ? parseInt(hex ?? '', 16) : Number(decimal))
        : (entities.get(name.toLowerCase()) ?? all),
  );
}

/**
 * The tags of OFX 1 (SGML) and OFX 2 (XML) alike. Banks mix the two, leave tags open and escape nothing, so no parser
 * of either reads their files.
 */
export function* ofxTags(text: string): Iterable<OfxTag> {
  // Where tags are in capitals, anything else in angle brackets belongs to a memo.
  const flags = ofxRoot.exec(text)?.[1] === 'OFX' ? 'g' : 'gi';
  const markup = new RegExp(
    String.raw`<!--|<!\[CDATA\[|<(/?)(?:\w{1,20}:)?([A-Z][A-Z\d._]{1,40})(?:\s+[\w:]+\s*=\s*["'][^<>"']*["'])*\s*(/?)>`,
    flags,
  );
  let tag: OfxTag = { name: '', value: '', line: 1 };
  let [line, counted, copied] = [1, text.indexOf('\n'), 0];
  for (let match; (match = markup.exec(text)); copied = markup.lastIndex) {
    tag.value += unescaped(text.slice(copied, match.index));
    const [opening, slash, name] = match;
    if (name === undefined) {
      const end = text.indexOf(opening === '<!--' ? '-->' : ']]>', markup.lastIndex);
      if (end < 0) break;
      if (opening !== '<!--') tag.value += text.slice(markup.lastIndex, end);
      markup.lastIndex = end + 3;
      continue;
    }
    yield { ...tag, value: tag.value.trim() };
    for (; counted >= 0 && counted < match.index; counted = text.indexOf('\n', counted + 1)) line++;
    tag = { name: `${slash}${name.toUpperCase()}`, value: '', line };
  }
  yield tag;
}
