import { posix } from 'node:path';
import type { Dialect } from '@counterfoil/ledger';
import { InputError, quoted } from '@counterfoil/text';
import { encodingNamedBy, rulesIncludedBy } from './formats/csv-rules';
import { formatOf, separatorOf } from './formats/format';
import { expandGlob, hasWildcard, pathFrom } from './globs';
import type { JournalFiles } from './journal-files';
import { LineCursor } from './lines';

export type { JournalFiles };

/** Files that are not on disk: each one's text, by its path. */
export function filesInMemory(
  texts: Iterable<readonly [string, string]> | Record<string, string>,
): JournalFiles {
  const files = Symbol.iterator in texts ? [...texts] : Object.entries(texts);
  const byPath = new Map(files.map(([path, text]) => [posix.normalize(path), text]));
  return {
    read: (path) => byPath.get(posix.normalize(path)),
    list(folder, deep) {
      const prefix = folder === '.' ? '' : posix.join(folder, '/');
      const inside = [...byPath.keys()].filter((path) => path.startsWith(prefix));
      const names = inside
        .map((path) => path.slice(prefix.length))
        .filter((name) => !/^(\.\.|~)?\//.test(name));
      return deep ? names : names.filter((name) => !name.includes('/'));
    },
  };
}

/** The files that an `include` in the file `from` names, in the order in which they are read. */
export function resolveInclude(
  written: string,
  from: string,
  files: JournalFiles,
  dialect: Dialect = 'hledger',
): string[] {
  const { path: target, prefix } = formatOf(written.replace(/^"(.*)"$/, '$1'));
  const path = pathFrom(target, from);
  if (!hasWildcard(path) || files.read(path) !== undefined) return [prefix + path];
  const paths = expandGlob(path, files, dialect).filter((match) => match !== posix.normalize(from));
  if (paths.length === 0) throw new InputError(`no file matches ${quoted(target)}`);
  return paths.map((match) => prefix + match);
}

/** A journal and all that it includes, ready to send. What is missing is left for the reader to report. */
export function gatherFiles(root: string, files: JournalFiles, rulesFile?: string): Map<string, string> {
  const texts = new Map<string, string>();
  const queue = new Set([root]);
  const rules = new Set<string>();
  for (const named of queue) {
    const { path, format } = formatOf(named);
    const rulesPath = separatorOf[format] === undefined ? undefined : (rulesFile ?? `${path}.rules`);
    if (rulesPath !== undefined) rules.add(rulesPath);
    const text = files.read(path, rulesPath && encodingNamedBy(rulesAt(rulesPath, files).values()));
    if (text === undefined) continue;
    texts.set(path, text);
    if (format !== 'journal' || !text.includes('include')) continue;
    for (const { head } of new LineCursor(text).blocks()) {
      const written = /^[!@]?include\s+(.+)/.exec(head.text)?.[1];
      try {
        if (written !== undefined)
          for (const next of resolveInclude(includeTarget(written), path, files)) queue.add(next);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
  }
  for (const path of rules) for (const pair of rulesAt(path, files)) texts.set(...pair);
  return texts;
}

/** A rules file and those that it includes, as far as they exist. */
export function rulesAt(root: string, files: JournalFiles): Map<string, string> {
  const texts = new Map<string, string>();
  const queue = new Set([root]);
  for (const path of queue) {
    const text = files.read(path);
    if (text === undefined) continue;
    texts.set(path, text);
    for (const included of rulesIncludedBy(path, text)) queue.add(included);
  }
  return texts;
}

export function includeTarget(argument: string): string {
  return argument.split(/\s;/, 1)[0]?.trim() ?? '';
}
