/** An add-on is a program named `hledger-NAME` on the PATH. Only the command line runs one: no server or library does. */
import { accessSync, constants, readdirSync, statSync } from 'node:fs';
import { delimiter, isAbsolute, join } from 'node:path';
import { runInTerminal } from './run-in-terminal';

const addOnFile = /^hledger-([^.]+)(?:\.(?:bat|com|exe|hs|js|lhs|lua|php|pl|py|rb|rkt|sh))?$/;

/** Their paths by name. Relative folders are passed over, so that a folder of journals cannot bring its own. */
export function findAddOns(): Map<string, string> {
  const addOns = new Map<string, string>();
  for (const folder of (process.env['PATH'] ?? '').split(delimiter).filter(isAbsolute)) {
    for (const file of filesIn(folder)) {
      const name = addOnFile.exec(file)?.[1];
      if (name !== undefined && !addOns.has(name) && isProgram(join(folder, file)))
        addOns.set(name, join(folder, file));
    }
  }
  return addOns;
}

/** Gives it the other arguments but the first `--`, and takes its exit status. False if there is no such add-on. */
export async function runAddOn(args: string[], nameAt: number): Promise<boolean> {
  const path = findAddOns().get(args[nameAt] ?? '');
  if (path === undefined) return false;
  const rest = args.toSpliced(nameAt, 1);
  process.exitCode = await runInTerminal(
    path,
    rest.filter((_, index) => index !== rest.indexOf('--')),
  );
  return true;
}

function filesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
