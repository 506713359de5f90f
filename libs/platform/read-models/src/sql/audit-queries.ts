/** Finds the events that an auditor asks about. Each query gives positions, to be looked up in the log. */
import type { IsoDate } from '@counterfoil/calendar';
import type { CatalogChange } from '@counterfoil/ledger';
import type { BookView } from './book-view';
import type { Queries } from './tables';

export class AuditQueries {
  constructor(private readonly view: BookView) {}

  /** Where an entry was posted, and where its status changed. */
  async versionsOf(position: number): Promise<number[]> {
    const rows = await this.read((queries) =>
      queries
        .selectFrom('entries')
        .select('since')
        .where('book', '=', this.view.book)
        .where('position', '=', position)
        .where('since', '<=', this.view.position)
        .execute(),
    );
    return rows.map(({ since }) => since);
  }

  /** Newest first. */
  async reversalsBefore(before: number, limit: number): Promise<number[]> {
    const rows = await this.read((queries) =>
      queries
        .selectFrom('entries')
        .select('since')
        .where('book', '=', this.view.book)
        .where('reverses', 'is not', null)
        .whereRef('since', '=', 'position')
        .where('since', '<', before)
        .orderBy('since', 'desc')
        .limit(limit)
        .execute(),
    );
    return rows.map(({ since }) => since);
  }

  /** Reopening is the only thing that shortens the list of locks. */
  async reopeningsBefore(before: number): Promise<number[]> {
    const changes = await this.changesTo('locks', '');
    const counts = changes.map(({ change }) => (change.kind === 'locks' ? (change.value?.length ?? 0) : 0));
    return changes
      .filter(({ since }, index) => since < before && (counts[index] ?? 0) < (counts[index - 1] ?? 0))
      .map(({ since }) => since);
  }

  async savesOfDraft(id: string): Promise<number[]> {
    const changes = await this.changesTo('draft', id);
    return changes.filter(({ change }) => change.value !== undefined).map(({ since }) => since);
  }

  /** The earliest posting's date of each entry between two positions, both included. Newest first. */
  earliestDates(first: number, last: number): Promise<{ position: number; date: IsoDate }[]> {
    return this.read((queries) =>
      queries
        .selectFrom('postings')
        .select(({ fn }) => ['position', fn.min('date').as('date')])
        .where('book', '=', this.view.book)
        .where('position', '>=', first)
        .where('position', '<=', last)
        .groupBy('position')
        .orderBy('position', 'desc')
        .execute(),
    );
  }

  /** The last position recorded at each time between two, both included. Oldest first. */
  timesBetween(first: string, last: string): Promise<{ position: number; recordedAt: string }[]> {
    return this.read((queries) =>
      queries
        .selectFrom('times')
        .select(['position', 'recorded_at as recordedAt'])
        .where('book', '=', this.view.book)
        .where('recorded_at', '>=', first)
        .where('recorded_at', '<=', last)
        .orderBy('recorded_at')
        .execute(),
    );
  }

  private async changesTo(
    kind: CatalogChange['kind'],
    name: string,
  ): Promise<{ since: number; change: CatalogChange }[]> {
    const rows = await this.read((queries) =>
      queries
        .selectFrom('catalog')
        .select(['since', 'change'])
        .where('book', '=', this.view.book)
        .where('since', '<=', this.view.position)
        // Only narrows the search: what is parsed below decides.
        .where('change', 'like', `%"${name || kind}"%`)
        .orderBy('since')
        .execute(),
    );
    return rows
      .map(({ since, change }) => ({ since, change: JSON.parse(change) as CatalogChange }))
      .filter(({ change }) => change.kind === kind && change.name === name);
  }

  private read<Result>(work: (queries: Queries) => Promise<Result>): Promise<Result> {
    return this.view.read('balances', work);
  }
}
