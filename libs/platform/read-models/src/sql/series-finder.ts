import type { Series } from '@counterfoil/reports';

/** In a book with fewer series than this, asking about each is as quick as searching. */
export const manySeries = 1_000;

/** The RE2 engine takes a long s for an s, and lower case alone would not. */
const folded = (account: string): string => account.toLowerCase().replaceAll('\u017f', 's');

/**
 * Finds series by a part of their account's name. The names lie in one string, a line each, which is searched far
 * faster than each name can be tested. Series are only ever added, so one finder serves a book at every position.
 */
export class SeriesFinder {
  private names = '\n';
  /** By id, where the line break before its name is. */
  private readonly starts: number[] = [];

  /** The ids of the wanted series, in order. `literal` is as `Pattern` gives it. */
  idsOf(series: readonly Series[], wanted: (series: Series) => boolean, literal?: string): number[] {
    const isWanted = (id: number): boolean => series[id] !== undefined && wanted(series[id]);
    if (literal === undefined || series.length < manySeries) return [...series.keys()].filter(isWanted);
    // Extending the string copies it, so the newest few are asked about one by one.
    if (series.length - this.starts.length >= manySeries) this.extend(series);
    const ids: number[] = [];
    for (let at = this.names.indexOf(literal); at >= 0;) {
      const id = this.idAt(at);
      ids.push(id);
      at = id + 1 < this.starts.length ? this.names.indexOf(literal, this.starts[id + 1]) : -1;
    }
    for (let id = this.starts.length; id < series.length; id++) ids.push(id);
    return ids.filter(isWanted);
  }

  private extend(series: readonly Series[]): void {
    const added = series.slice(this.starts.length).map(({ account }) => `${folded(account)}\n`);
    let end = this.names.length - 1;
    for (const line of added) {
      this.starts.push(end);
      end += line.length;
    }
    this.names += added.join('');
  }

  private idAt(offset: number): number {
    let [low, high] = [0, this.starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((this.starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
