/** Counting the deletions from a table of positions, so that its followers know when to compare every book again. */
import type { Postgres } from './database';

/** For a migration. A trigger also counts what an operator deletes by hand. */
export const countingRemovals = (table: string): string => `
  CREATE TABLE ${table}_removals (count bigint NOT NULL);
  INSERT INTO ${table}_removals VALUES (0);
  CREATE FUNCTION count_${table}_removal() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT
    AS $$ BEGIN UPDATE ${table}_removals SET count = count + 1; RETURN NULL; END $$;
  CREATE TRIGGER removals_are_counted AFTER DELETE OR TRUNCATE ON ${table}
    FOR EACH STATEMENT EXECUTE FUNCTION count_${table}_removal()`;

export async function removalsFrom(database: Postgres, table: string): Promise<number> {
  return (await database.query<{ count: number }>(`SELECT count FROM ${table}_removals`)).rows[0]?.count ?? 0;
}
