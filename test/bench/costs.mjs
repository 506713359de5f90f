// What a trial cluster spends: processor time, SQL statements and rows read. It needs Linux's /proc.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { runProcess } from './harness.mjs';

const msPerTick = 10;
/** Long enough for the relay to publish the last balances. */
export const settleMs = 1_500;

function readProcess(pid) {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1).split(' ');
    const [program, ...args] = readFileSync(`/proc/${pid}/cmdline`, 'utf8').split('\0');
    const service = args[1] === 'service' ? args[2] : args[1] === 'cluster' ? 'proxy' : 'server';
    return {
      pid: Number(pid),
      parent: Number(fields[1]),
      name: program.includes('postgres') ? 'PostgreSQL' : program.endsWith('java') ? 'Kafka' : service,
      // Its own time, and that of its children that have ended.
      ms: fields.slice(11, 15).reduce((sum, ticks) => sum + Number(ticks), 0) * msPerTick,
    };
  } catch {
    return [];
  }
}

function processorMs({ pid }) {
  const all = readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .flatMap(readProcess);
  const family = all.filter((found) => found.pid === pid);
  const byName = new Map();
  for (const { pid: member, name, ms } of family) {
    family.push(...all.filter(({ parent }) => parent === member));
    byName.set(name, (byName.get(name) ?? 0) + ms);
  }
  return byName;
}

/** Runs a load that gives its number of `entries`, and adds the processor time for each, in all and by program. */
export async function withProcessorTime(server, load) {
  const before = processorMs(server);
  const result = await load();
  await sleep(settleMs);
  const parts = [...processorMs(server)].map(([name, ms]) => [
    name,
    (ms - before.get(name)) / result.entries,
  ]);
  return {
    ...result,
    msPerEntry: parts.reduce((sum, [, ms]) => sum + ms, 0),
    profile: parts.map(([name, ms]) => `${name} ${ms.toFixed(3)}`).join(', '),
  };
}

async function ask(cluster, ...statements) {
  const url = readFileSync(join(cluster.logs, 'postgres-url'), 'utf8').trim();
  const args = [url, '-qAt', '-v', 'ON_ERROR_STOP=1', ...statements.flatMap((text) => ['-c', text])];
  return (await runProcess('psql', args)).trim();
}

/** Counts what PostgreSQL itself logs, with BEGIN and COMMIT. That slows it, so no rate is measured meanwhile. */
export async function withStatements(cluster, work) {
  const log = join(await ask(cluster, 'SHOW data_directory'), '../log');
  const logging = (level) =>
    ask(
      cluster,
      'ALTER SYSTEM SET log_parameter_max_length = 0',
      `ALTER SYSTEM SET log_statement = ${level}`,
      'SELECT pg_reload_conf()',
    );
  await logging("'all'");
  await sleep(settleMs);
  const start = statSync(log).size;
  const result = await work();
  await sleep(settleMs);
  const logged = readFileSync(log).subarray(start).toString();
  await logging('none');
  return { ...result, statements: logged.match(/LOG: +(statement|execute [^:]+):/g)?.length ?? 0 };
}

/** From tables and indexes alike. A connection reports its counts up to ten seconds late. */
export async function rowsRead(cluster) {
  return Number(
    await ask(
      cluster,
      'SELECT (SELECT sum(seq_tup_read) FROM pg_stat_user_tables) + (SELECT sum(idx_tup_read) FROM pg_stat_user_indexes)',
    ),
  );
}
