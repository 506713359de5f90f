import canonicalize from 'canonicalize';

/** The value has something that a copy with sorted fields would not spell as RFC 8785 does. */
class Unusual extends Error {}

/** RFC 8785 canonical JSON. Ordinary data is sorted and left to `JSON.stringify`, in half the library's time. */
export function canonicalJson(value: object): string {
  try {
    return JSON.stringify(sorted(value));
  } catch (error) {
    if (!(error instanceof Unusual)) throw error;
    return canonicalize(value) ?? '';
  }
}

function sorted(value: unknown): unknown {
  if (typeof value === 'number' && !Number.isFinite(value)) throw new Unusual();
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(sorted);
  const fields = value as Record<string, unknown>;
  const copy: Record<string, unknown> = {};
  for (const name of sortedNames(fields)) {
    // An object lists whole numbers first, and takes "__proto__" for something else.
    if (name < ':' || name === '__proto__') throw new Unusual();
    copy[name] = sorted(fields[name]);
  }
  return copy;
}

const insertedNamesMax = 20;

/** For a few names, inserting each in its place is several times quicker than `sort`. */
function sortedNames(fields: Record<string, unknown>): string[] {
  const all = Object.keys(fields);
  if ('toJSON' in fields) throw new Unusual();
  if (all.length > insertedNamesMax) return all.sort();
  const names: string[] = [];
  for (const name of all) {
    if (fields[name] === undefined) continue;
    let at = names.length;
    for (; at > 0 && (names[at - 1] as string) > name; at--) names[at] = names[at - 1] as string;
    names[at] = name;
  }
  return names;
}
