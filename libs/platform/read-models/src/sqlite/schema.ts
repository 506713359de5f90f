import type { Schema } from '@counterfoil/sqlite';

/** Raise the version when a table or its meaning changes: the file is then rebuilt from the log. */
export const schema: Schema = {
  version: 7,
  definition: `
    CREATE TABLE checkpoints (
      book TEXT, projection TEXT, position INTEGER NOT NULL, hash TEXT NOT NULL, revision INTEGER NOT NULL,
      PRIMARY KEY (book, projection)
    ) STRICT, WITHOUT ROWID;
    CREATE TABLE checkpoints_removals (count INTEGER NOT NULL) STRICT;
    INSERT INTO checkpoints_removals VALUES (0);
    CREATE TRIGGER removals_are_counted AFTER DELETE ON checkpoints
      BEGIN UPDATE checkpoints_removals SET count = count + 1; END;

    CREATE TABLE catalog (
      book TEXT, since INTEGER, ordinal INTEGER, change TEXT NOT NULL, PRIMARY KEY (book, since, ordinal)
    ) STRICT, WITHOUT ROWID;
    CREATE TABLE series (
      book TEXT, id INTEGER, since INTEGER NOT NULL, traits TEXT NOT NULL, PRIMARY KEY (book, id)
    ) STRICT, WITHOUT ROWID;
    CREATE TABLE times (
      book TEXT, recorded_at TEXT, position INTEGER NOT NULL, PRIMARY KEY (book, recorded_at)
    ) STRICT, WITHOUT ROWID;

    CREATE TABLE entries (
      book TEXT NOT NULL, position INTEGER NOT NULL, since INTEGER NOT NULL, until INTEGER,
      id TEXT NOT NULL, reverses INTEGER, entry TEXT NOT NULL, UNIQUE (book, position, since)
    ) STRICT;
    CREATE INDEX reversals ON entries (book, reverses, since) WHERE reverses IS NOT NULL;

    CREATE TABLE postings (
      book TEXT, date TEXT, position INTEGER, ordinal INTEGER, since INTEGER, until INTEGER,
      series INTEGER NOT NULL, quantity TEXT NOT NULL, cost TEXT NOT NULL,
      PRIMARY KEY (book, date, position, ordinal, since)
    ) STRICT, WITHOUT ROWID;
    CREATE INDEX postings_by_series ON postings (book, series, date, position, ordinal, since, until);
    CREATE INDEX postings_as_recorded ON postings (book, position, ordinal, since);
    CREATE INDEX postings_restated ON postings (book, since, ordinal) WHERE since > position;
    CREATE INDEX postings_replaced ON postings (book, until, ordinal) WHERE until IS NOT NULL;

    CREATE TABLE text_pages (
      book TEXT NOT NULL, page INTEGER NOT NULL, earliest TEXT NOT NULL, latest TEXT NOT NULL, filters BLOB NOT NULL,
      UNIQUE (book, page)
    ) STRICT;

    CREATE TABLE periods (
      book TEXT, period TEXT, revision INTEGER NOT NULL, PRIMARY KEY (book, period)
    ) STRICT, WITHOUT ROWID;
    CREATE TABLE totals (
      book TEXT, period TEXT, series INTEGER, count INTEGER NOT NULL, quantity TEXT NOT NULL, cost TEXT NOT NULL,
      PRIMARY KEY (book, period, series)
    ) STRICT, WITHOUT ROWID;

    CREATE TABLE price_pairs (
      book TEXT, commodity TEXT, target TEXT, source TEXT, PRIMARY KEY (book, commodity, target, source)
    ) STRICT, WITHOUT ROWID;
    CREATE TABLE prices (
      book TEXT, position INTEGER, ordinal INTEGER, until INTEGER, moment TEXT NOT NULL,
      commodity TEXT NOT NULL, target TEXT NOT NULL, source TEXT NOT NULL, price TEXT NOT NULL,
      PRIMARY KEY (book, position, ordinal)
    ) STRICT, WITHOUT ROWID;
    CREATE INDEX prices_by_pair ON prices (book, commodity, target, source, moment, position, ordinal);
    CREATE INDEX prices_by_moment ON prices (book, moment, position, ordinal);

    CREATE TABLE summaries (
      book TEXT, summary TEXT, period TEXT, key TEXT, count INTEGER NOT NULL, quantity TEXT NOT NULL,
      value TEXT NOT NULL, PRIMARY KEY (book, summary, period, key)
    ) STRICT, WITHOUT ROWID;
    CREATE TABLE summary_changes (
      book TEXT NOT NULL, position INTEGER NOT NULL, since INTEGER NOT NULL, lines TEXT NOT NULL, UNIQUE (book, position)
    ) STRICT;
    CREATE TABLE summary_memos (book TEXT, id TEXT, memo TEXT NOT NULL, PRIMARY KEY (book, id)) STRICT, WITHOUT ROWID;

    CREATE TABLE records (
      book TEXT NOT NULL, kind TEXT NOT NULL, id TEXT NOT NULL, since INTEGER NOT NULL, until INTEGER,
      sort TEXT NOT NULL, date TEXT, state TEXT, party TEXT, parent TEXT, number TEXT, closed TEXT,
      action TEXT NOT NULL, recorded_at TEXT NOT NULL, actor TEXT NOT NULL, text TEXT NOT NULL,
      record BLOB NOT NULL, UNIQUE (book, kind, id, since)
    ) STRICT;
    CREATE INDEX records_in_order ON records (book, kind, sort, id);
    CREATE INDEX records_by_party ON records (book, kind, party, sort, id) WHERE party IS NOT NULL;
    CREATE INDEX records_by_parent ON records (book, kind, parent, sort, id) WHERE parent IS NOT NULL;
    CREATE INDEX holds_due ON records (sort, book) WHERE kind = 'hold' AND state = 'open' AND until IS NULL;
    CREATE INDEX schedules_due ON records (sort, book) WHERE kind = 'schedule' AND state = 'active' AND until IS NULL;
    CREATE INDEX records_by_number ON records (book, kind, number) WHERE number IS NOT NULL`,
};
