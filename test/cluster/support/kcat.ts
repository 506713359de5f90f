import { execFile, spawnSync } from 'node:child_process';

export const hasKcat = spawnSync('kcat', ['-V']).status === 0;

/** Debian's kcat, a client that shares no code with ours. */
export function kcatOn(brokers, prefix = 'counterfoil.') {
  const run = (args, input = '') =>
    new Promise((resolve, reject) => {
      const options = { maxBuffer: 2 ** 29, timeout: 100_000, killSignal: 'SIGKILL' };
      const child = execFile('kcat', ['-b', brokers, ...args], options, (error, stdout, stderr) =>
        error ? reject(error) : resolve({ stdout, stderr }),
      );
      child.stdin.on('error', () => undefined).end(input);
    });
  return {
    /** `messages` are values or texts, one a line; or bytes, as they are. */
    publish(topic, key, messages, options = []) {
      const lineOf = (message) => `${typeof message === 'string' ? message : JSON.stringify(message)}\n`;
      const input = Buffer.isBuffer(messages) ? messages : messages.map(lineOf).join('');
      return run(['-P', '-t', prefix + topic, ...(key === undefined ? [] : ['-k', key]), ...options], input);
    },
    /** Everything on a topic, in order within each partition, or only one key's. */
    async read(topic, key?) {
      const { stdout } = await run(['-C', '-t', prefix + topic, '-e', '-q', '-f', '%k\t%s\n']);
      const records = stdout
        .split('\n')
        .filter(Boolean)
        .map((line) => line.split('\t'));
      return records.filter(([found]) => found === (key ?? found)).map(([, value]) => JSON.parse(value));
    },
  };
}

/** The log as a consumer makes it of the events topic: repeats are dropped, and a jump ahead is a fault. */
export function logFrom(messages) {
  const log = [];
  for (const { subject, data } of messages) {
    expect(Number(subject)).toBeLessThanOrEqual(log.length + 1);
    if (Number(subject) > log.length) log.push(data);
  }
  return log;
}

/** The balances that a consumer of the balances topic ends up with, in the shape of a balance answer. */
export function balancesFrom(messages) {
  const accounts = new Map();
  let position = 0;
  for (const { data } of messages) {
    if (data.position <= position) continue;
    expect(data.after).toBe(position);
    for (const row of data.accounts) accounts.set(row.account, row);
    if (data.part === data.parts) position = data.position;
  }
  return { position, accounts: [...accounts.values()] };
}
