import { once } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import { projectInThisThread } from './embedded/projectors';
import { logError } from './failure';

async function run(): Promise<void> {
  if (parentPort === null) throw new Error('This file is a worker thread of "counterfoil serve"');
  const stop = await projectInThisThread(workerData as string, logError);
  parentPort.postMessage('ready');
  await once(parentPort, 'message');
  await stop();
}

void run();
