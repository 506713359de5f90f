/** Where a journal's text comes from. The reader touches no disk. */
export interface JournalFiles {
  /** Undefined if there is no such file. */
  read(path: string): string | undefined;
  /** The files in a folder and, if `deep`, in those below it, by their path from that folder. */
  list(folder: string, deep: boolean): string[];
}
