/** A running server leaves a note in its user's state folder, so that the same user's commands can find it. */
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

export interface LocalServer {
  url: string;
  token: string;
  data: string;
  pid: number;
  startedAt: number;
}

const notesFolder = (): string =>
  join(process.env['XDG_STATE_HOME'] || join(homedir(), '.local', 'state'), 'counterfoil', 'servers');

export function defaultDataFolder(): string {
  return (
    process.env['COUNTERFOIL_DATA'] ||
    join(process.env['XDG_DATA_HOME'] || join(homedir(), '.local', 'share'), 'counterfoil')
  );
}

/** Returns a function that removes the note. */
export function announce(server: Omit<LocalServer, 'pid' | 'startedAt'>): () => void {
  const file = join(notesFolder(), `${process.pid}.json`);
  mkdirSync(notesFolder(), { recursive: true, mode: 0o700 });
  writeFileSync(`${file}.new`, JSON.stringify({ ...server, pid: process.pid, startedAt: Date.now() }), {
    mode: 0o600,
  });
  renameSync(`${file}.new`, file);
  return () => rmSync(file, { force: true });
}

/** The newest first. Notes that killed servers left behind are cleared away. */
export function localServers(): LocalServer[] {
  const servers: LocalServer[] = [];
  for (const name of attempt(() => readdirSync(notesFolder())) ?? []) {
    const file = join(notesFolder(), name);
    const server = name.endsWith('.json')
      ? attempt(() => JSON.parse(readFileSync(file, 'utf8')) as LocalServer)
      : undefined;
    if (server === undefined) continue;
    if (attempt(() => process.kill(server.pid, 0))) servers.push(server);
    else attempt(() => rmSync(file));
  }
  return servers.sort((a, b) => b.startedAt - a.startedAt);
}

function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
