import type { IsoDate } from '@counterfoil/calendar';
import type { HostResolver } from '@counterfoil/expressions';
import type { JournalFiles, SourceText } from '@counterfoil/journal';
import type { JournalSource, ReportSource } from '@counterfoil/reports';

/** All that a command line can touch outside itself. What a host leaves out cannot be used. */
export interface Host {
  /** `encoding` is for files that are not Unicode. */
  files(encoding?: string): JournalFiles;
  /** The local date, and the time as HH:MM:SS. */
  now(): { date: IsoDate; time: string };
  /** Its name, such as Europe/Oslo. */
  timeZone?: () => string;
  env: Record<string, string | undefined>;
  warn(message: string): void;
  absolutePath?(path: string): string;
  /** Runs the user's quote command for a commodity, and returns what it printed. */
  fetchQuote?(command: string, commodity: string): Promise<string>;
  appendFile?(path: string, text: string): void;
  writeFile?(path: string, text: string): void;
  /** Undefined once there are no more answers. `choices` are what Tab completes to. */
  ask?(question: string, choices: string[]): Promise<string | undefined>;
  /** How long the program has been running. */
  secondsRun?(): number;
  /** Lets other work run between the pieces of a long report, such as what cancels it. */
  pause?(): Promise<void>;
  /** @internal */
  resolve?: HostResolver;
}

/** What a report is about: a book on a server, or a journal with its files. */
export interface ReportInput {
  source: ReportSource;
  file?: { source: JournalSource; text: SourceText; host: Host };
  now: ReturnType<Host['now']>;
  /** The journal was read with the report's own aliases and auto postings. */
  isReadForReport?: boolean;
}
