import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { ProjectorHost } from './projectors';

/** A thread of their own lets the projectors use a second core, and keeps their commits from delaying requests. */
export const projectInWorker: ProjectorHost = async (folder, log) => {
  const worker = new Worker(join(__dirname, 'projector-worker.js'), { workerData: folder });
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
