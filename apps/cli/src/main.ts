#!/usr/bin/env node
/** Loads as little as the command needs: a report on a file must not wait for NestJS or a database driver. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { handOverToService } from './hand-over';
import { serviceNames } from './service-names';

interface Reports {
  run(args: string[], bundleFolder: string): Promise<void>;
}

const reportCommands = ['ledger', 'hledger', 'balance', 'register', 'budget', 'bal', 'reg'];

/** The build leaves V8's compiled code beside the reports. Any other Node compiles them afresh. */
function compiledReports(): Buffer | undefined {
  try {
    return readFileSync(join(__dirname, `reports.${process.arch}-${process.versions.v8}.cache`));
  } catch {
    return undefined;
  }
}

function loadReports(): Reports {
  const filename = join(__dirname, 'reports.js');
  const script = new Script(readFileSync(filename, 'utf8'), { filename, cachedData: compiledReports() });
  return (script.runInThisContext() as (load: NodeJS.Require) => Reports)(require);
}

const args = process.argv.slice(2);
const service = serviceNames.find((name) => args.length === 2 && args[0] === 'service' && args[1] === name);
if (reportCommands.includes(args[0] ?? '')) void loadReports().run(args, __dirname);
else if (service !== undefined) handOverToService(service);
else module.require(join(__dirname, 'program.js'));
