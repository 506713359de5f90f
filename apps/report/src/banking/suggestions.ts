/** Gathers from the read models the lines that suggestions are learned from. */
import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { statementLines, suggesterFor, type CodingSuggestion, type ImportJob } from '@counterfoil/banking';
import type { BookSource } from '@counterfoil/read-models';

const [earlierLinesMax, openLinesMax] = [2_000, 1_000];
const linesPerTurn = 50;

export async function suggestionsFor({ records }: BookSource, job: ImportJob): Promise<CodingSuggestion[]> {
  const pending = await records.page(statementLines, { parent: job.id, states: ['pending'] }, openLinesMax);
  const open = pending.records.filter(({ parts, review }) => parts === undefined && !review?.isHeld);
  if (open.length === 0) return [];
  const earlier = await records.page(
    statementLines,
    { party: job.bankAccount, states: ['imported'], newestFirst: true },
    earlierLinesMax,
  );
  const suggest = suggesterFor(earlier.records, open);
  const suggestions: CodingSuggestion[] = [];
  for (const [index, line] of open.entries()) {
    if (index % linesPerTurn === 0) await yieldToOthers();
    suggestions.push(...[suggest(line) ?? []].flat());
  }
  return suggestions;
}
