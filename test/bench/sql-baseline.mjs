// The ledger that a team would write by hand, in a throwaway PostgreSQL with its default, durable settings.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { runProcess } from './harness.mjs';

export async function startBaseline(folder) {
  const outfile = join(folder, 'postgres.cjs');
  const contents = `export * from './local-cluster/postgres'; export * from '@counterfoil/runtime';`;
  buildSync({ stdin: { contents, resolveDir: 'apps/cli/src' }, bundle: true, platform: 'node', outfile });
  const { Parts, startLocalPostgres } = createRequire(import.meta.url)(outfile);
  const parts = new Parts();
  try {
    const { url } = await startLocalPostgres(parts);
    await runProcess('psql', [url, '-v', 'ON_ERROR_STOP=1', '-f', 'test/bench/sql-ledger.sql']);
    return {
      async post({ clients, seconds }) {
        const options = ['-n', '-M', 'prepared', '-j', '2', '-c', clients, '-T', seconds].map(String);
        const report = await runProcess('pgbench', [...options, '-f', 'test/bench/sql-ledger.pgbench', url]);
        return { perSecond: Number(/tps = ([\d.]+)/.exec(report)[1]) };
      },
      stop: () => parts.close(),
    };
  } catch (error) {
    await parts.close();
    throw error;
  }
}
