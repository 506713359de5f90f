import type { Identity } from './roles';
import type { Tables, TableSchema } from './tables';

/** What a session or code was made from, and ends with. */
export interface Origin {
  tokenHash?: string;
  adminProof?: string;
  until?: string;
}

export interface Credential {
  id: string;
  /** SHA-256 of the secret, which is never stored. The secret is random, so a slow hash would add nothing. */
  hash: string;
  kind: 'token' | 'session' | 'code';
  /** What it is listed and counted under: a token's book, or the actor of a session or code. */
  owner: string;
  identity: Identity;
  origin?: Origin;
  createdBy: string;
  createdAt: string;
  expiresAt: string;
  revokedAt?: string;
}

export const credentialSchema: TableSchema = {
  part: 'access',
  definition: `
    CREATE TABLE credentials (
      id text PRIMARY KEY, hash text NOT NULL UNIQUE, kind text NOT NULL, owner text NOT NULL,
      created_at text NOT NULL, expires_at text NOT NULL, revoked_at text, credential text NOT NULL);
    CREATE INDEX credentials_by_owner ON credentials (kind, owner)`,
};

export class CredentialStore {
  constructor(readonly tables: Tables) {}

  async add(credential: Credential): Promise<void> {
    const { id, hash, kind, owner, createdAt, expiresAt } = credential;
    await this.tables.query('INSERT INTO credentials VALUES ($1, $2, $3, $4, $5, $6, NULL, $7)', [
      ...[id, hash, kind, owner, createdAt, expiresAt],
      JSON.stringify(credential),
    ]);
  }

  async find(hash: string): Promise<Credential | undefined> {
    return (await this.select('hash = $1', [hash]))[0];
  }

  /** The oldest first. */
  list(kind: Credential['kind'], owner: string): Promise<Credential[]> {
    return this.select('kind = $1 AND owner = $2 ORDER BY created_at, id', [kind, owner]);
  }

  /** True for exactly one of those who try, which is what makes a code single-use. */
  async revoke(hash: string, at: string): Promise<boolean> {
    const sql = 'UPDATE credentials SET revoked_at = $2 WHERE hash = $1 AND revoked_at IS NULL RETURNING id';
    return (await this.tables.query(sql, [hash, at])).length > 0;
  }

  async remove(id: string): Promise<void> {
    await this.tables.query('DELETE FROM credentials WHERE id = $1', [id]);
  }

  /** Tokens stay, as the record of who had access. */
  async removeEndedSessions(now: string): Promise<void> {
    const sql =
      "DELETE FROM credentials WHERE kind <> 'token' AND (expires_at <= $1 OR revoked_at IS NOT NULL)";
    await this.tables.query(sql, [now]);
  }

  private async select(condition: string, values: string[]): Promise<Credential[]> {
    const rows = await this.tables.query<{ credential: string; revoked_at: string | null }>(
      `SELECT credential, revoked_at FROM credentials WHERE ${condition}`,
      values,
    );
    return rows.map((row) => ({
      ...(JSON.parse(row.credential) as Credential),
      revokedAt: row.revoked_at ?? undefined,
    }));
  }
}
