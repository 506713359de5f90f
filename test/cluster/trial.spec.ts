import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { pagesWith, runExamples } from '../support/examples';
import { describeIf } from '../support/oracles';
import { program, useProgram } from '../support/program';
import { eventually } from '../support/waiting';
import { token } from './support/cluster';
import { hasKcat } from './support/kcat';
import { canRunLocally, closedAfterAll } from './support/servers';

// Closed first, so that the cluster is stopped in order and not killed.
const parts = closedAfterAll();
const { home, launch } = useProgram();

describeIf(
  hasKcat && canRunLocally,
  'it needs kcat, Maven and the PostgreSQL server',
  '"counterfoil cluster"',
  () => {
    let trial, url, brokers, folder;
    beforeAll(async () => {
      // Maven's cache is in the real home folder.
      const env = { ...process.env, HOME: homedir(), XDG_STATE_HOME: home, COUNTERFOIL_ADMIN_TOKEN: token };
      trial = launch(process.execPath, [program, 'cluster', '--port', '0', '--kafka-port', '0'], { env });
      parts.onClose(() => (trial.child.kill(), trial.ended));
      await eventually(
        () => expect(trial.output.stdout !== '' || trial.child.exitCode !== null).toBe(true),
        500_000,
      );
      expect(trial.output).toMatchObject({ stdout: expect.stringContaining('listening on') });
      [, url, brokers, folder] = /listening on (\S+).*Kafka +(\S+).*Logs +(\S+)/s.exec(trial.output.stdout);
    }, 600_000);

    // kafka.md first: it shows the first messages of topics that erp.md writes to as well.
    it.each(pagesWith('console cluster').reverse())('runs the examples of %s', (page) =>
      runExamples(page, 'console cluster', launch, {
        COUNTERFOIL_URL: url,
        COUNTERFOIL_TOKEN: token,
        KAFKA: brokers,
      }),
    );

    it('leaves nothing behind when it is stopped', async () => {
      trial.child.kill('SIGINT');
      expect((await trial.ended).status).toBe(0);
      expect(existsSync(folder)).toBe(false);
      await expect(fetch(url)).rejects.toThrow();
      expect((await launch('kcat', ['-L', '-m', '1', '-b', brokers]).ended).status).not.toBe(0);
    });
  },
);
