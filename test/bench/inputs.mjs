import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { counterfoil, startServer, using } from './harness.mjs';
import { makeJournal } from './journal.mjs';

/** The journals and data folders that rows share. Each is made when it is first asked for. */
export class Inputs {
  #folder = mkdtempSync(join(tmpdir(), 'counterfoil-bench-'));
  #journals = new Map();
  #imports = new Map();

  constructor({ entries, seconds, runs }) {
    Object.assign(this, { entries, seconds, runs });
  }

  newFolder() {
    return mkdtempSync(join(this.#folder, 'part-'));
  }

  journal(entries = this.entries) {
    if (!this.#journals.has(entries)) {
      this.#journals.set(entries, join(this.#folder, `${entries}.journal`));
      writeFileSync(this.#journals.get(entries), makeJournal(entries));
    }
    return this.#journals.get(entries);
  }

  /** Imports a journal into the book "main" of a new server. The command ends when the reports have it all. */
  async importAfresh(entries = this.entries) {
    const [journal, folder] = [this.journal(entries), this.newFolder()];
    const imported = await using(startServer(folder), async (server) => {
      const { ms } = await counterfoil(['import', journal, '--book', 'main'], { env: server.environment });
      return { ms, megabytes: server.peakMegabytes(), folder, journal };
    });
    this.#imports.set(entries, [...(this.#imports.get(entries) ?? []), imported]);
    return imported;
  }

  /** An import that no other row has written to. */
  async takeImport(entries = this.entries) {
    if (!this.#imports.get(entries)?.length) await this.importAfresh(entries);
    return this.#imports.get(entries).pop();
  }

  remove() {
    rmSync(this.#folder, { recursive: true, force: true });
  }
}
