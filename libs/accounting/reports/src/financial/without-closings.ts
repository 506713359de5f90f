import type { Series } from '../series';
import type { ReportSource } from '../source';

/** A projected book without its closing entries, which would otherwise look like refunds of every expense. */
export function withoutClosings(source: ReportSource): ReportSource {
  const isKept = ({ flow }: Series): boolean => flow?.stage !== 'closing';
  return {
    position: source.position,
    catalog: source.catalog,
    totals: (ranges, wanted) => source.totals(ranges, (series) => isKept(series) && wanted(series)),
    postings: (scan) =>
      source.postings({ ...scan, wanted: (series) => isKept(series) && scan.wanted(series) }),
    async *entries() {
      for await (const page of source.entries()) yield page.filter(({ entry }) => entry.kind !== 'closing');
    },
    span: () => source.span(),
    latestPrices: (moment) => source.latestPrices(moment),
    prices: (scan) => source.prices(scan),
  };
}
