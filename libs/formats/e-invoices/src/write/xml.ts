import { XMLBuilder } from 'fast-xml-parser';

/** Children in their order, by name. `@name` is an attribute, `#text` the text, and what is undefined is left out. */
export type Element = Record<string, unknown>;

const builder = new XMLBuilder({
  ignoreAttributes: false,
  attributeNamePrefix: '@',
  format: true,
  suppressEmptyNode: true,
  processEntities: true,
});

export function xmlOf(root: Element): string {
  // XML has no way to write these two, which Unicode sets aside as never being characters.
  return `<?xml version="1.0" encoding="UTF-8"?>\n${builder.build(root).replace(/[\uFFFE\uFFFF]/g, '\uFFFD')}`;
}
