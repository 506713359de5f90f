import { execFile } from 'node:child_process';
import { appendFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { localDateOf } from '@counterfoil/calendar';
import type { Host } from '@counterfoil/dialects';
import type { JournalFiles } from '@counterfoil/journal';
import { InputError } from '@counterfoil/text';
import { filesOnDisk, onDisk } from './disk-files';

const quoteTimeoutMs = 30_000;

/** Asking for it loads the zone tables, so only what needs it asks. */
export const localTimeZone = (): string => new Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC';

/** This machine's files, clock and environment. */
export function nodeHost(): Host {
  let standardInput: string | undefined;
  return {
    files(encoding): JournalFiles {
      const disk = filesOnDisk(encoding);
      // Files are read afresh for a reload, but standard input can be read only once.
      return {
        ...disk,
        read: (path, byRules) =>
          path === '-' ? (standardInput ??= disk.read(path, byRules)) : disk.read(path, byRules),
      };
    },
    now() {
      const instant = new Date();
      const clock = [instant.getHours(), instant.getMinutes(), instant.getSeconds()];
      return {
        date: localDateOf(instant),
        time: clock.map((part) => String(part).padStart(2, '0')).join(':'),
      };
    },
    timeZone: localTimeZone,
    env: process.env,
    warn: (message) => void process.stderr.write(`counterfoil: warning: ${message}\n`),
    absolutePath: (path) => (path === '-' ? '' : resolve(onDisk(path))),
    appendFile: (path, text) => appendFileSync(onDisk(path), text),
    writeFile: (path, text) => writeFileSync(onDisk(path), text),
    secondsRun: () => process.uptime(),
    pause: () => yieldToOthers(),
    // The commodity comes from a journal, so it is passed as an argument and never through a shell.
    fetchQuote: (command, commodity) =>
      new Promise((answer, fail) => {
        execFile(onDisk(command), [commodity], { timeout: quoteTimeoutMs }, (error, stdout) => {
          if (typeof error?.code === 'string')
            fail(new InputError(`cannot run the quote command ${command}: ${error.message}`));
          else answer(error ? '' : stdout);
        });
      }),
  };
}
