import { once } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import { logError } from '@counterfoil/runtime';
import { reportingDamage } from '@counterfoil/sqlite';
import { filesIn } from './data-folder';
import { projectInThisThread } from './projectors';

async function run(): Promise<void> {
  if (parentPort === null) throw new Error('This file is a worker thread of "counterfoil serve"');
  const folder = workerData as string;
  const stop = await projectInThisThread(folder, reportingDamage(filesIn(folder).readModels, logError));
  parentPort.postMessage('ready');
  await once(parentPort, 'message');
  await stop();
}

void run();
