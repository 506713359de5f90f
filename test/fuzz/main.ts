/** Each parser runs in a thread of its own, so that this one can see it hang or run out of memory. */
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { fuzz } from './fuzz';
import { canaries, targets } from './targets';

const [tried, accepted, length] = [0, 1, 2];
const heapMebibytes = 512;
const cpuSeconds = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;
const known = { ...targets, ...canaries };

function work({ counts, current, corpus }) {
  parentPort.on('message', async ({ name, ...limits }) => {
    const folder = corpus && join(corpus, name);
    const files = folder && existsSync(folder) ? readdirSync(folder).sort() : [];
    await fuzz(known[name], {
      ...limits,
      extraSeeds: files.map((file) => readFileSync(join(folder, file))),
      onInput(bytes) {
        counts[length] = bytes.copy(current);
        Atomics.add(counts, tried, 1);
        return () => counts[accepted]++;
      },
      onCrash: (bytes, cause) => parentPort.postMessage({ bytes, cause }),
    });
    parentPort.postMessage('done');
  });
}

async function supervise() {
  const { values: options, positionals } = parseArgs({
    allowPositionals: true,
    options: Object.fromEntries(
      ['seconds', 'inputs', 'seed', 'corpus', 'findings', 'hang-seconds', 'replay'].map((name) => [
        name,
        { type: 'string' },
      ]),
    ),
  });
  const unknown = positionals.find((name) => !Object.hasOwn(known, name));
  if (unknown)
    throw new Error(`There is no parser "${unknown}". There are: ${Object.keys(targets).join(', ')}`);
  if (options.replay) return known[positionals[0]].run(readFileSync(options.replay));

  const { findings = join(tmpdir(), 'counterfoil-fuzz'), corpus } = options;
  const counts = new Int32Array(new SharedArrayBuffer(12));
  const current = new Uint8Array(new SharedArrayBuffer(1 << 20));
  const resourceLimits = { maxOldGenerationSizeMb: heapMebibytes, stackSizeMb: 1 };
  let worker;

  /** Resolves to whether the run came to its end. A hang is measured in CPU time, so a busy machine shows none. */
  function attempt(job, report) {
    worker ??= new Worker(__filename, { workerData: { counts, current, corpus }, resourceLimits });
    const before = counts[tried];
    let seen = { count: before, at: cpuSeconds() };
    return new Promise((resolve) => {
      const end = (cause?) => {
        clearInterval(watchdog);
        worker.removeAllListeners('message').removeAllListeners('error');
        if (cause === undefined) return resolve(true);
        report(current.slice(0, counts[length]), cause);
        void worker.terminate().then(() => resolve([before, before + job.inputs].includes(counts[tried])));
        worker = undefined;
      };
      const watchdog = setInterval(() => {
        if (counts[tried] !== seen.count || counts[tried] === before)
          seen = { count: counts[tried], at: cpuSeconds() };
        else if (cpuSeconds() - seen.at > Number(options['hang-seconds'] ?? 5)) end('it hangs');
      }, 100);
      worker.on('message', (message) => (message === 'done' ? end() : report(message.bytes, message.cause)));
      worker.on('error', (error) => end(String(error)));
      worker.postMessage(job);
    });
  }

  for (const name of positionals.length > 0 ? positionals : Object.keys(targets)) {
    const inputs = Number(options.inputs ?? Infinity);
    const deadline = Date.now() + 1000 * Number(options.seconds ?? (options.inputs ? Infinity : 600));
    const started = cpuSeconds();
    let [seed, found] = [Number(options.seed ?? 1), 0];
    const report = (bytes, cause) => {
      mkdirSync(findings, { recursive: true });
      const file = join(findings, `${name}-${seed}-${++found}`);
      writeFileSync(file, bytes);
      console.log(`${file}: ${cause}`);
      process.exitCode = 1;
    };
    counts.fill(0);
    // The same seed would only come to the same hang again.
    while (!(await attempt({ name, seed, inputs: inputs - counts[tried], deadline }, report))) seed++;
    const spent = (cpuSeconds() - started).toFixed(0);
    console.log(
      `${name}: ${counts[tried]} inputs, ${counts[accepted]} accepted, ${found} findings, ${spent} CPU s`,
    );
  }
  await worker?.terminate();
}

if (isMainThread) void supervise();
else work(workerData);
