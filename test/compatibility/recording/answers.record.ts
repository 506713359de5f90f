import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { useProgram } from '../../support/program';
import { useReceiver } from '../../support/receiver';
import { scratchFolder } from '../../support/scratch';
import { eventually } from '../../support/waiting';
import { admissionsOf } from '../release/admissions';
import { fixedTime, serverAt } from '../release/exchanges';
import { RandomValues } from '../release/random-values';
import { finalReads, keyedWrites, replay } from '../release/replay';
import { Recorder } from './recorder';
import { releasedProgram, save, saveLines } from './released-program';
import { runScript } from './script';

const { launch } = useProgram();
const receiver = useReceiver();

async function serve(folder) {
  const env = {
    ...{ FIXED_TIME: fixedTime, COUNTERFOIL_ADMIN_TOKEN: 'secret' },
    COUNTERFOIL_WEBHOOK_DESTINATIONS: receiver.origin,
  };
  const clock = ['--require', join(__dirname, '../release/clock.cjs')];
  const args = [...clock, releasedProgram, 'serve', '--port', '0', '--data', folder];
  const { child, output, ended } = launch(process.execPath, args, { env });
  const url = await eventually(() => /listening on (\S+)\n/.exec(output.stdout)[1]);
  const stop = async () => expect((child.kill(), await ended)).toMatchObject({ status: 0, stderr: '' });
  return { ...serverAt(url, 'secret'), stop };
}

it('records the answers, and the data folder that they leave', async () => {
  const folder = scratchFolder();
  const server = await serve(folder);
  const recorder = new Recorder(server, (await server.request('GET', '/openapi.json')).body);
  await runScript(recorder, receiver.origin).catch((error) => recorder.surprises.push(error.stack));
  expect(recorder.surprises).toEqual([]);
  await server.stop();
  const exchanges = JSON.parse(JSON.stringify(recorder.exchanges));
  const files = readdirSync(folder).filter((name) => name.endsWith('.sqlite'));
  const zip = zipSync(Object.fromEntries(files.map((name) => [name, readFileSync(join(folder, name))])), {
    level: 9,
  });

  const second = await serve(scratchFolder());
  // The release must pass the tests that later versions are held to.
  expect(await replay(second, exchanges, new RandomValues())).toEqual([]);
  const routes = recorder.operations.map(({ route }) => route).sort();
  const admissions = await admissionsOf(second, routes);
  await second.stop();
  const restarted = await serve(folder);
  expect(await replay(restarted, [...keyedWrites(exchanges), ...finalReads(exchanges)])).toEqual([]);
  await restarted.stop();

  saveLines('answers.jsonl', exchanges);
  saveLines('routes.jsonl', admissions);
  save('data.zip', zip);
});
