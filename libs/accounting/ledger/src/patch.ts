/** A field that is left out stays as it is; `null` clears it. */
export type Patch<Fields> = { [Name in keyof Fields]?: Fields[Name] | null };

export function patched<Fields extends object>(current: Fields | undefined, patch: Patch<Fields>): Fields {
  const given = Object.entries(patch).filter(([, value]) => value !== undefined);
  const merged = new Map([...Object.entries(current ?? {}), ...given]);
  return Object.fromEntries([...merged].filter(([, value]) => value !== null)) as Fields;
}

/** Whether two pieces of plain data are equal, whatever the order of their fields. */
export function isSame(left: unknown, right: unknown): boolean {
  if (typeof left !== 'object' || typeof right !== 'object' || left === null || right === null)
    return left === right;
  const [these, those] = [new Map(Object.entries(left)), new Map(Object.entries(right))];
  return [...these.keys(), ...those.keys()].every((name) => isSame(these.get(name), those.get(name)));
}
