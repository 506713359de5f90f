/** A rules file can be named in place of its data, which it then finds by its `source` rule. */
import { InputError, quoted } from '@counterfoil/text';
import { expandGlob, hasWildcard, pathFrom } from '../globs';
import type { JournalFiles } from '../journal-files';
import { readRules } from './csv-rules';
import { formatOf, separatorOf } from './format';

export interface DataFile {
  path: string;
  /** Its path, with a prefix unless its extension says that it is a table. */
  named: string;
  isPresent: boolean;
  /** The rules ask for it to be moved away after an import. */
  isArchived: boolean;
}

/** Of several files that match, it is the newest. */
export function dataFileOf(rulesPath: string, files: JournalFiles): DataFile {
  const { settings } = readRules(rulesPath, files);
  const source = settings
    .get('source')
    ?.replace(/(^|\s)#.*/, '')
    .trim();
  if (source?.includes('|'))
    throw new InputError(
      `${rulesPath}: the "source" rule names a command, and rules run no programs; run it yourself, and read its output with --rules-file`,
    );
  const isArchived = settings.has('archive');
  const wanted = source
    ? pathFrom(/[/\\]/.test(source) ? source : `~/Downloads/${source}`, rulesPath)
    : rulesPath.replace(/\.rules$/i, '');
  const matches = source && hasWildcard(wanted) ? expandGlob(wanted, files, 'hledger') : [wanted];
  if (matches.length > 1 && (isArchived || files.changedAt === undefined))
    throw new InputError(
      `${rulesPath}: ${matches.length} files match ${quoted(wanted)}${isArchived ? ', and "archive" moves none away' : ''}; name each, with --rules-file`,
    );
  const age = (path: string): number => files.changedAt?.(path) ?? 0;
  const path = matches.toSorted((a, b) => age(a) - age(b)).at(-1) ?? wanted;
  if (path === rulesPath) throw new InputError(`${rulesPath}: the rules need a "source"`);
  return {
    path,
    named: separatorOf[formatOf(path).format] === undefined ? `csv:${path}` : path,
    isPresent: files.read(path, settings.get('encoding')) !== undefined,
    isArchived,
  };
}
