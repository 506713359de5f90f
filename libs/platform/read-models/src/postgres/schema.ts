import { countingRemovals, type Migrations } from '@counterfoil/postgres';

/** Hears the names of books whose projections have moved. */
export const channel = 'counterfoil_projected';

/** Keys are compared by their bytes, as they are in JavaScript and SQLite, whatever the database's locale. */
const key = 'text COLLATE "C" NOT NULL';
const tag = 'text COLLATE "C"';
const count = 'bigint NOT NULL';

/** To change a table or its meaning, add a step that drops and creates them all: the projectors refill them. */
export const migrations: Migrations = {
  part: 'read model',
  steps: [
    `CREATE TABLE checkpoints (
       book ${key}, projection ${key}, position ${count}, hash text NOT NULL, revision ${count},
       PRIMARY KEY (book, projection));

     CREATE TABLE catalog (
       book ${key}, since ${count}, ordinal ${count}, change text NOT NULL, PRIMARY KEY (book, since, ordinal));
     CREATE TABLE series (book ${key}, id ${count}, since ${count}, traits text NOT NULL, PRIMARY KEY (book, id));
     CREATE TABLE times (book ${key}, recorded_at ${key}, position ${count}, PRIMARY KEY (book, recorded_at));

     CREATE TABLE entries (
       book ${key}, position ${count}, since ${count}, until bigint, id text NOT NULL, reverses bigint,
       entry text NOT NULL, PRIMARY KEY (book, position, since));
     CREATE INDEX reversals ON entries (book, reverses, since) WHERE reverses IS NOT NULL;

     CREATE TABLE postings (
       book ${key}, date ${key}, position ${count}, ordinal ${count}, since ${count}, until bigint,
       series ${count}, quantity text NOT NULL, cost text NOT NULL, PRIMARY KEY (book, position, ordinal, since));
     CREATE INDEX postings_by_date ON postings (book, date, position, ordinal, since);
     CREATE INDEX postings_by_series ON postings (book, series, date, position, ordinal);
     CREATE INDEX postings_restated ON postings (book, since, ordinal) WHERE since > position;
     CREATE INDEX postings_replaced ON postings (book, until, ordinal) WHERE until IS NOT NULL;

     CREATE TABLE periods (book ${key}, period ${key}, revision ${count}, PRIMARY KEY (book, period));
     CREATE TABLE totals (
       book ${key}, period ${key}, series ${count}, count ${count}, quantity text NOT NULL, cost text NOT NULL,
       PRIMARY KEY (book, period, series));

     CREATE TABLE price_pairs (
       book ${key}, commodity ${key}, target ${key}, source ${key}, PRIMARY KEY (book, commodity, target, source));
     CREATE TABLE prices (
       book ${key}, position ${count}, ordinal ${count}, until bigint, moment ${key},
       commodity ${key}, target ${key}, source ${key}, price text NOT NULL, PRIMARY KEY (book, position, ordinal));
     CREATE INDEX prices_by_pair ON prices (book, commodity, target, source, moment, position, ordinal);
     CREATE INDEX prices_by_moment ON prices (book, moment, position, ordinal)`,
    `CREATE TABLE records (
       book ${key}, kind ${key}, id ${key}, since ${count}, until bigint, sort ${key},
       date ${tag}, state ${tag}, party ${tag}, parent ${tag}, number ${tag}, closed ${tag},
       action text NOT NULL, recorded_at text NOT NULL, actor text NOT NULL, text text NOT NULL,
       record text NOT NULL, PRIMARY KEY (book, kind, id, since));
     CREATE INDEX records_in_order ON records (book, kind, sort, id);
     CREATE INDEX records_by_party ON records (book, kind, party, sort, id) WHERE party IS NOT NULL;
     CREATE INDEX records_by_parent ON records (book, kind, parent, sort, id) WHERE parent IS NOT NULL;
     CREATE INDEX records_by_number ON records (book, kind, number) WHERE number IS NOT NULL`,
    // The cash-flow traits of a series have changed.
    'TRUNCATE checkpoints, catalog, series, times, entries, postings, periods, totals, price_pairs, prices, records',
    `CREATE INDEX schedules_due ON records (sort, book) WHERE kind = 'schedule' AND state = 'active' AND until IS NULL`,
    // Release 0.1.0 gives no `generation`, so a projector of it that still runs cannot commit rows of the old meaning.
    `ALTER TABLE checkpoints ADD generation smallint NOT NULL DEFAULT 2;
     ALTER TABLE checkpoints ALTER generation DROP DEFAULT;
     ${countingRemovals('checkpoints')}`,
    `CREATE INDEX holds_due ON records (sort, book) WHERE kind = 'hold' AND state = 'open' AND until IS NULL`,
    // The filters do not compress.
    `CREATE TABLE text_pages (
       book ${key}, page ${count}, earliest text NOT NULL, latest text NOT NULL, filters bytea NOT NULL,
       PRIMARY KEY (book, page));
     ALTER TABLE text_pages ALTER filters SET STORAGE EXTERNAL;
     TRUNCATE checkpoints, catalog, series, times, entries, postings, periods, totals, price_pairs, prices, records;
     CREATE TABLE summaries (
       book ${key}, summary ${key}, period ${key}, key_hash ${key}, key text NOT NULL, count ${count},
       quantity text NOT NULL, value text NOT NULL, PRIMARY KEY (book, summary, period, key_hash));
     CREATE TABLE summary_changes (
       book ${key}, position ${count}, since ${count}, lines text NOT NULL, PRIMARY KEY (book, position));
     CREATE TABLE summary_memos (book ${key}, id ${key}, memo text NOT NULL, PRIMARY KEY (book, id))`,
  ],
};
