import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { Problem } from '@counterfoil/service-kit';
import type { Answer, Question } from './upload-worker';
import { readings } from './uploads';

type Reading = keyof typeof readings;
type Body<Name extends Reading> = Parameters<(typeof readings)[Name]>[0];
type Result<Name extends Reading> = Awaited<ReturnType<(typeof readings)[Name]>>;

export interface UploadLimits {
  waitingMax: number;
  readMsMax: number;
  heapMbMax: number;
}

const defaultLimits: UploadLimits = { waitingMax: 64, readMsMax: 300_000, heapMbMax: 2_048 };
/** An idle thread is ended, which gives back the memory of its largest file. */
const idleMs = 30_000;

/**
 * Reads bank files and e-invoices one at a time in a thread, so that posting goes on meanwhile, and a file that
 * takes too much memory or time ends only that thread. Without a `script` for it, they are read in this one.
 */
export class UploadReader {
  private worker: Worker | undefined;
  private last: Promise<unknown> = Promise.resolve();
  private waiting = 0;
  private idle: NodeJS.Timeout | undefined;
  private readonly limits: UploadLimits;

  constructor(
    private readonly script: string | undefined,
    limits: Partial<UploadLimits> = {},
  ) {
    this.limits = { ...defaultLimits, ...limits };
  }

  async read<Name extends Reading>(reading: Name, body: Body<Name>): Promise<Result<Name>> {
    const { script, limits } = this;
    if (script === undefined) return (await readings[reading](body)) as Result<Name>;
    if (this.waiting >= limits.waitingMax)
      throw new Problem(429, 'too_many_imports', `${limits.waitingMax} files are waiting to be read`);
    clearTimeout(this.idle);
    this.waiting++;
    const asking = this.last.then(() => this.ask(script, { reading, body }));
    // It keeps the turn, and not the result.
    this.last = asking.then(
      () => undefined,
      () => undefined,
    );
    try {
      const answer = await asking;
      if ('refusal' in answer) throw new Problem(...answer.refusal);
      return answer.result as Result<Name>;
    } finally {
      if (--this.waiting === 0) this.idle = setTimeout(() => void this.close(), idleMs).unref();
    }
  }

  async close(): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    clearTimeout(this.idle);
    await worker?.terminate();
  }

  private async ask(script: string, question: Question): Promise<Answer> {
    const { readMsMax, heapMbMax } = this.limits;
    const worker = (this.worker ??= this.start(script, heapMbMax));
    const signal = AbortSignal.timeout(readMsMax);
    try {
      worker.postMessage(question);
      const [answer] = (await once(worker, 'message', { signal })) as [Answer];
      return answer;
    } catch (error) {
      await this.close();
      const tooMuch = (what: string): Problem =>
        new Problem(413, 'body_too_large', `reading the file takes more ${what}; send it in parts`);
      if (signal.aborted) throw tooMuch(`than the limit of ${readMsMax} ms`);
      if ((error as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY')
        throw tooMuch('memory than the server allows');
      throw error;
    }
  }

  private start(script: string, heapMbMax: number): Worker {
    const worker = new Worker(script, { resourceLimits: { maxOldGenerationSizeMb: heapMbMax } });
    // One that fails between files is replaced for the next.
    return worker.on('error', () => this.worker === worker && (this.worker = undefined));
  }
}
