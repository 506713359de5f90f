/** A statement that each connection plans once. Planning a batch's statement takes longer than running it. */
export interface Prepared {
  name: string;
  text: string;
}

const known = new Map<string, Prepared>();

/** Only for a text of which there are few variants, and whose best plan does not depend on its values. */
export function prepared(text: string): Prepared {
  let statement = known.get(text);
  if (statement === undefined) {
    // Seeing an array's length, the planner would take a plan of its own for every short one.
    const opaque = text.replaceAll(/(?<!ANY \()\$\d+::\w+\[\]/g, '(SELECT $&)');
    known.set(text, (statement = { name: `counterfoil_${known.size}`, text: opaque }));
  }
  return statement;
}
