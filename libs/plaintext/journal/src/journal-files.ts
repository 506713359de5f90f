/** Where a journal's text comes from. The reader touches no disk. */
export interface JournalFiles {
  /** Undefined if there is no such file. `encoding` is the one that a rules file names for its data. */
  read(path: string, encoding?: string): string | undefined;
  /** The files in a folder and, if `deep`, in those below it, by their path from that folder. */
  list(folder: string, deep: boolean): string[];
  /** When a file was last changed, in milliseconds. */
  changedAt?(path: string): number | undefined;
}
