import { once } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import { logError } from '@counterfoil/runtime';
import { reportingDamage } from '@counterfoil/sqlite';
import { startTracing } from '@counterfoil/tracing';
import { filesIn } from './data-folder';
import { projectInThisThread } from './projectors';
import type { ProjectorWorkerData } from './projectors-in-worker';

async function run(): Promise<void> {
  if (parentPort === null) throw new Error('This file is a worker thread of "counterfoil serve"');
  const { folder, tracing } = workerData as ProjectorWorkerData;
  const stopTracing = await startTracing('server', tracing, logError);
  const stop = await projectInThisThread(folder, reportingDamage(filesIn(folder).readModels, logError));
  parentPort.postMessage('ready');
  await once(parentPort, 'message');
  await stop();
  await stopTracing();
}

void run();
