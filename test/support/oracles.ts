import { spawnSync } from 'node:child_process';

const memoryKibibytes = 4_000_000;

export const hasOracles = ['ledger', 'hledger'].every((tool) => spawnSync(tool, ['--version']).status === 0);

/** Runs Ledger or hledger under a memory cap. */
export function oracle(tool, args, input?) {
  const { status, stdout, stderr } = spawnSync(
    'sh',
    ['-c', `ulimit -d ${memoryKibibytes}; exec "$@"`, 'sh', tool, ...args],
    {
      input,
      encoding: 'utf8',
      timeout: 60_000,
      maxBuffer: 2 ** 28,
      env: { PATH: process.env.PATH, LANG: 'C.UTF-8', HOME: '/nonexistent' },
    },
  );
  if (status !== 0) throw new Error(`${tool} ${args.join(' ')} failed: ${stderr}`);
  return stdout;
}

/** For comparing two programs, either of which may refuse. */
export async function outcomeOf(run) {
  try {
    return (await run()).replace(/ +$/gm, '');
  } catch (error) {
    if (error.name !== 'InputError' && !/^h?ledger .* failed: /.test(error.message)) throw error;
    return 'refused';
  }
}

/** Jest reports a skipped group without a reason, so the reason is printed. */
export function describeIf(isPossible, whyNot, name, define) {
  if (isPossible) return describe(name, define);
  process.stderr.write(`Skipped "${name}": ${whyNot}\n`);
  return describe.skip(name, () => it(whyNot, () => expect(isPossible).toBe(true)));
}
