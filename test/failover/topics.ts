import { execFile, spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';

/** Follows our topics through kcat, which shares no code with us. Gives `(topic, book) => messages so far`. */
export function followTopics(parts, brokers) {
  const messages = new Map();
  const messagesOf = (topic, book) => messages.get(`${topic} ${book}`) ?? [];
  for (const topic of ['events', 'balances', 'outcomes']) {
    const options = ['-C', '-u', '-q', '-E', '-o', 'beginning', '-f', '%k\t%s\n'];
    const child = spawn('kcat', ['-b', brokers, '-t', `counterfoil.${topic}`, ...options], {
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    parts.onClose(() => child.kill('SIGKILL'));
    createInterface(child.stdout).on('line', (line) => {
      const [book, value] = line.split('\t');
      if (!messages.has(`${topic} ${book}`)) messages.set(`${topic} ${book}`, []);
      messagesOf(topic, book).push(JSON.parse(value));
    });
  }
  return messagesOf;
}

export async function partitionsOn(brokers) {
  const { stdout } = await promisify(execFile)('kcat', ['-b', brokers, '-L', '-J'], { timeout: 20_000 });
  return JSON.parse(stdout).topics.flatMap(({ topic, partitions }) =>
    partitions.map((partition) => ({ topic, ...partition })),
  );
}
