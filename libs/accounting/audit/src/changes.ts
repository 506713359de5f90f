export interface FieldChange {
  /** The names that lead to the field, with a number for a place in a list, counted from 0. */
  path: (string | number)[];
  /** Left out where the field did not exist, or no longer does. */
  before?: unknown;
  after?: unknown;
}

const isNested = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** The fields in which two versions of some JSON differ, each as deep as both versions go. */
export function changedFields(
  before: unknown,
  after: unknown,
  path: FieldChange['path'] = [],
): FieldChange[] {
  if (!isNested(before) || !isNested(after) || Array.isArray(before) !== Array.isArray(after))
    return before === after ? [] : [{ path, before, after }];
  const [earlier, later] = [before, after].map(
    (version) => new Map<string, unknown>(Object.entries(version)),
  );
  return [...new Set([...Object.keys(before), ...Object.keys(after)])].flatMap((name) =>
    changedFields(earlier?.get(name), later?.get(name), [
      ...path,
      Array.isArray(after) ? Number(name) : name,
    ]),
  );
}
