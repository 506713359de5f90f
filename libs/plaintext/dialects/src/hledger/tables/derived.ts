/** Books that exist only for one report, such as with a forecast. */
import { occurrences, type Period } from '@counterfoil/calendar';
import { withTag } from '@counterfoil/journal';
import type { Budget, Entry } from '@counterfoil/ledger';
import { JournalSource, type ReportSource } from '@counterfoil/reports';
import { InputError } from '@counterfoil/text';
import { plannedLinesMax } from '../../ledger/listing/planned';

export async function entriesOf(source: ReportSource): Promise<Entry[]> {
  const pages: Entry[][] = [];
  for await (const page of source.entries()) pages.push(page.map(({ entry }) => entry));
  return pages.flat();
}

/** Other entries, with the source's catalog and prices. An entry's position is its number. */
export function derivedSource(
  source: ReportSource,
  entries: Entry[],
  catalog = source.catalog,
): ReportSource {
  const items = entries.map((data) => ({ kind: 'entry', data, file: '', line: 0 }) as const);
  const own = new JournalSource({ items }, catalog);
  return {
    position: source.position,
    catalog,
    totals: (ranges, wanted) => own.totals(ranges, wanted),
    postings: (scan) => own.postings(scan),
    entries: () => own.entries(),
    span: () => own.span(),
    latestPrices: (moment) => source.latestPrices(moment),
    prices: (scan) => source.prices(scan),
  };
}

export function plannedEntries(budgets: Budget[], span: Period): Entry[] {
  let lines = 0;
  return budgets.flatMap(({ period, schedule, description = '', heading, postings }) => {
    const dates = occurrences(schedule, span);
    if ((lines += dates.length * postings.length) > plannedLinesMax)
      throw new InputError(
        `a budget or forecast may make at most ${plannedLinesMax} lines; narrow its dates`,
      );
    const model = withTag(
      { description, ...heading, postings },
      'generated-transaction',
      `~ ${period}`,
      'below',
    );
    return dates.map((date) => ({ ...model, date }));
  });
}
