import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { TracingSettings } from '@counterfoil/tracing';
import type { ProjectorHost } from './projectors';

export interface ProjectorWorkerData {
  folder: string;
  tracing: TracingSettings | undefined;
}

/** Twice the default, so that a batch of events is gone before the collector would have copied it twice. */
const resourceLimits = { maxYoungGenerationSizeMb: 96 };

/** A thread of their own lets the projectors use a second core, and keeps their commits from delaying requests. */
export const projectInWorker =
  (tracing: TracingSettings | undefined): ProjectorHost =>
  async (folder, log) => {
    const workerData: ProjectorWorkerData = { folder, tracing };
    const worker = new Worker(join(__dirname, 'projector-worker.js'), { workerData, resourceLimits });
    await once(worker, 'message');
    // Without projectors the reports would silently fall behind, so the server must not go on.
    worker.on('error', (error) => {
      log(error, 'the projectors stopped');
      process.exit(1);
    });
    return async () => {
      worker.postMessage('stop');
      await once(worker, 'exit');
    };
  };
