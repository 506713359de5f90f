/** The files that a path with wildcards stands for. */
import { posix } from 'node:path';
import type { Dialect } from '@counterfoil/ledger';
import { compareText, Pattern } from '@counterfoil/text';
import type { JournalFiles } from './journal-files';

/** A path as the file `from` means it. */
export function pathFrom(written: string, from: string): string {
  const target = written.replaceAll('\\', '/');
  const isRooted = /^(~|[A-Za-z]:)?\//.test(target);
  return isRooted ? posix.normalize(target) : posix.join(posix.dirname(from), target);
}

export const hasWildcard = (path: string): boolean => /[*?[]/.test(path);

/** In order of name. To hledger `**.journal` also looks in the folders below; to Ledger it is `*.journal`. */
export function expandGlob(path: string, files: JournalFiles, dialect: Dialect): string[] {
  const wildcard = path.search(/[*?[]/);
  const folder = posix.dirname(`${path.slice(0, wildcard)}_`);
  const written = path.slice(path.lastIndexOf('/', wildcard) + 1);
  const glob = dialect === 'hledger' ? written.replace(/(^|\/)\*{2,}(?![*/])/g, '$1**/*') : written;
  const pattern = patternOf(glob);
  const [namesHiddenFile, namesHiddenFolder] = [/(^|\/)\.[^/]*$/.test(glob), /(^|\/)\.[^/]*\//.test(glob)];
  const hiddenFolder = dialect === 'hledger' && glob.includes('**/') ? /^\.[^/]*\// : /(^|\/)\.[^/]*\//;
  return files
    .list(folder, glob.includes('/'))
    .filter((name) => namesHiddenFile || !posix.basename(name).startsWith('.'))
    .filter((name) => (namesHiddenFolder || !hiddenFolder.test(name)) && pattern.test(name))
    .map((name) => posix.join(folder, name))
    .sort(compareText);
}

/** Globs become linear-time patterns, because a journal sent to a server chooses them. */
function patternOf(glob: string): Pattern {
  const source = glob.replace(/\*\*\/|\[[^\]]*\]|[^\w/]/g, (part) => {
    if (part === '**/') return '(?:[^/]+/)*';
    if (part === '*' || part === '?') return part === '*' ? '[^/]*' : '[^/]';
    if (part.length > 1) return part.replace('[!', '[^');
    return /[!-~]/.test(part) ? `\\${part}` : part;
  });
  return new Pattern(`(?-i)^${source}$`);
}
