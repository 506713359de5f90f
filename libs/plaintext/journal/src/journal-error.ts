import type { Place } from './journal';

export interface JournalProblem extends Place {
  cause: string;
  /** The offending lines, as written. */
  text: string;
}

/** Everything found wrong in a journal, so that one run shows it all. */
export class JournalError extends Error {
  override name = 'JournalError';

  constructor(readonly problems: JournalProblem[]) {
    super(problems.map(describeProblem).join('\n\n'));
  }
}

function describeProblem({ file, line, cause, text }: JournalProblem): string {
  const lines = text.split('\n');
  const width = String(line + lines.length - 1).length;
  const excerpt = lines.map((content, index) => `  ${String(line + index).padStart(width)} | ${content}`);
  return [`${file}:${line}: ${cause}`, ...excerpt].join('\n');
}
