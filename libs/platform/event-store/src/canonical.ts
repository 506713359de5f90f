import canonicalize from 'canonicalize';

const needsEscape = /[^ !#-[\]-\ud7ff]/;
const insertedNamesMax = 40;

/** RFC 8785 canonical JSON. Plain data is spelled here, because every event is hashed and the library is slow. */
export function canonicalJson(value: unknown): string {
  if (typeof value === 'string') return needsEscape.test(value) ? JSON.stringify(value) : `"${value}"`;
  if (typeof value !== 'object' || value === null || 'toJSON' in value) return canonicalize(value) ?? 'null';
  let text = '';
  if (Array.isArray(value)) {
    for (const item of value) text += text === '' ? canonicalJson(item) : `,${canonicalJson(item)}`;
    return `[${text}]`;
  }
  for (const name of sortedNames(value)) {
    const field = (value as Record<string, unknown>)[name];
    if (field !== undefined) text += `${text === '' ? '' : ','}${labelOf(name)}${canonicalJson(field)}`;
  }
  return `{${text}}`;
}

const labels = new Map<string, string>();
const [labelsMax, labelledLengthMax] = [1_000, 40];

/** Most names come again and again, but a user's tags may be anything. */
function labelOf(name: string): string {
  let label = labels.get(name);
  if (label !== undefined) return label;
  label = `${JSON.stringify(name)}:`;
  if (labels.size === labelsMax) labels.clear();
  if (name.length <= labelledLengthMax) labels.set(name, label);
  return label;
}

/** For a few names, inserting each in its place is several times quicker than `sort`. */
function sortedNames(fields: object): string[] {
  const names = Object.keys(fields);
  if (names.length > insertedNamesMax) return names.sort();
  for (let next = 1; next < names.length; next++) {
    const name = names[next] as string;
    let at = next;
    for (; at > 0 && (names[at - 1] as string) > name; at--) names[at] = names[at - 1] as string;
    names[at] = name;
  }
  return names;
}
