import { InputError, quoted, withPlainLineEnds } from '@counterfoil/text';
import sax, { type QualifiedTag } from 'sax';

const depthMax = 100;
const elementsHeldMax = 300_000;

/** An element whose children are found by local name. A path is `A/B`, and a step `A|B` takes either. */
export class XmlElement {
  readonly children: XmlElement[] = [];
  content = '';

  constructor(
    readonly name: string,
    readonly namespace: string,
    readonly line: number,
    private readonly attributes: QualifiedTag['attributes'] = {},
  ) {}

  all(path: string): XmlElement[] {
    let found: XmlElement[] = [this];
    for (const step of path.split('/')) {
      const names = step.split('|');
      const next: XmlElement[] = [];
      for (const { children } of found)
        for (const child of children) if (names.includes(child.name)) next.push(child);
      if (next.length === 0) return next;
      found = next;
    }
    return found;
  }

  /** The first element that is not empty, at the first of these paths that has one. */
  first(...paths: string[]): XmlElement | undefined {
    for (const path of paths) {
      const found = this.all(path).find(({ children, value }) => children.length > 0 || value !== '');
      if (found !== undefined) return found;
    }
    return undefined;
  }

  required(...paths: string[]): XmlElement {
    const found = this.first(...paths);
    if (found === undefined) throw this.problem(`has no ${paths[0]?.replace(/\|\w+/g, '')}`);
    return found;
  }

  text(...paths: string[]): string | undefined {
    return this.first(...paths)?.value;
  }

  get value(): string {
    return this.content.replace(/\s+/g, ' ').trim();
  }

  attribute(name: string): string | undefined {
    const attribute =
      this.attributes[name] ?? Object.values(this.attributes).find(({ local }) => local === name);
    return attribute?.value.trim();
  }

  problem(cause: string): InputError {
    return new InputError(`line ${this.line}: ${this.name} ${cause}`);
  }

  /** The value as `read` understands it. */
  as<Value>(expected: string, read: (text: string) => Value | undefined): Value {
    const value = read(this.value);
    if (value === undefined) throw this.problem(`is ${quoted(this.value)}, which is not ${expected}`);
    return value;
  }
}

export interface XmlOptions {
  /** Elements of any other namespace are extensions, and are left out with what they hold. */
  isKnown(namespace: string): boolean;
  /** Is shown each finished element. One that it takes is not kept, so a long file needs little memory. */
  take?(element: XmlElement, parent: XmlElement): boolean;
}

/** Nothing outside the text is read, and no entity is expanded but XML's own five. */
export function readXml(text: string, options: XmlOptions): XmlElement {
  const settings = { xmlns: true, position: true, strictEntities: true };
  const parser = sax.parser(true, settings);
  const start = text.search(/\S|$/);
  const linesBefore = withPlainLineEnds(text.slice(0, start)).split('\n').length;
  const fail = (cause: string): never => {
    throw new InputError(`line ${parser.line + linesBefore}: ${cause}`);
  };
  const top = new XmlElement('', '', 0);
  const open = [{ element: top, heldBefore: 0 }];
  let held = 0;
  parser.onerror = ({ message }) => fail(`this is not well-formed XML: ${message.split('\n')[0]}`);
  parser.ondoctype = (declaration) => {
    if (/<!ENTITY/i.test(declaration)) fail('XML that declares entities is not read');
  };
  parser.onopentag = (tag) => {
    const { local, uri, attributes } = tag as QualifiedTag;
    if (open.length > depthMax) fail(`elements may nest at most ${depthMax} deep`);
    if (held >= elementsHeldMax) fail(`a document may have at most ${elementsHeldMax} elements`);
    if (open.length === 1 && top.children.length > 0) fail('a second document starts here; give each a file');
    const element = new XmlElement(local, uri, parser.line + linesBefore, attributes);
    open.push({ element, heldBefore: held++ });
  };
  parser.ontext = parser.oncdata = (content) => {
    const element = open.at(-1)?.element;
    if (element?.children.length === 0) element.content += content;
  };
  parser.onclosetag = () => {
    const [closed, parent = top] = [open.pop(), open.at(-1)?.element];
    if (closed === undefined) return;
    const { element, heldBefore } = closed;
    const isLeftOut = parent !== top && !options.isKnown(element.namespace);
    if (isLeftOut || options.take?.(element, parent) === true) held = heldBefore;
    else parent.children.push(element);
  };
  // DOS tools end a file with Ctrl-Z, and some transfers pad it with NULs.
  let end = text.length;
  while (end > start && '\0\x1a\r\n '.includes(text.charAt(end - 1))) end--;
  parser.write(withPlainLineEnds(text.slice(start, end))).close();
  return top.children[0] ?? fail('the file holds no XML element');
}
