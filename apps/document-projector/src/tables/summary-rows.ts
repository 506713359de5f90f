import type { Tables } from '@counterfoil/read-models';

export const summaryTables = ['summaries', 'summary_changes', 'summary_memos'] as const;

export type SummaryRow = Omit<Tables['summaries'], 'book'>;

export interface SummaryChanges {
  /** To add to those that are stored. */
  totals: SummaryRow[];
  commands: Omit<Tables['summary_changes'], 'book'>[];
  /** If there are new commands, those up to this position go. */
  forgetThrough: number;
  memos: Omit<Tables['summary_memos'], 'book'>[];
}

export interface WantedMemos {
  book: string;
  ids: string[];
}

export interface MemoStore {
  /** For each book, the memos by id, and the position that they are of. */
  memos(wanted: WantedMemos[]): Promise<{ position: number; memos: Map<string, string> }[]>;
}

export const hasSummaryRows = ({ totals, memos }: SummaryChanges): boolean =>
  totals.length + memos.length > 0;
