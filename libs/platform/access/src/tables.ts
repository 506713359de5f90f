/** A few small tables outside the log, in SQL that SQLite and PostgreSQL both take. */
export interface Tables {
  /** Runs one statement with `$1`-style parameters. What it changes is durable when it returns. */
  query<Row extends object>(sql: string, values?: (string | number | null)[]): Promise<Row[]>;
  /** Whether other processes use them too. */
  isShared: boolean;
  close(): Promise<void>;
}

export interface TableSchema {
  part: string;
  definition: string;
}
