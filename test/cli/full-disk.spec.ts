import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BookClient } from '@counterfoil/client';
import { eventsOf, totalsOf, transfer } from '../support/books';
import { program, useProgram } from '../support/program';
import { scratchFolder } from '../support/scratch';
import { eventually } from '../support/waiting';

const { launch } = useProgram();
const [token, postsMax] = ['secret', 2_000];

/** A file system of a few megabytes that only this test's processes see, and that goes when they do. */
const ownMount = ['--user', '--map-root-user', '--mount'];
const mounting = (folder) => `mount -t tmpfs -o size=6m tmpfs ${folder}`;
const disk = scratchFolder();
const canMount = spawnSync('unshare', [...ownMount, 'sh', '-c', mounting(disk)]).status === 0;
if (!canMount) console.warn('Skipped the full disk: it needs Linux with unprivileged user namespaces.');

(canMount ? it : it.skip)(
  'loses no acknowledged entry on a full disk, and goes on when there is room',
  async () => {
    const holder = launch('unshare', [
      ...ownMount,
      'sh',
      '-c',
      `${mounting(disk)} && echo && exec sleep 300`,
    ]);
    await once(holder.child.stdout, 'data');
    const ballast = join(`/proc/${holder.child.pid}/root`, disk, 'ballast');
    const connection = { url: '', token };
    const book = new BookClient(connection, 'full');
    async function serve() {
      const entering = ['--target', `${holder.child.pid}`, '--user', '--mount', '--preserve-credentials'];
      const args = [
        ...entering,
        process.execPath,
        program,
        'serve',
        '--port',
        '0',
        '--data',
        join(disk, 'data'),
      ];
      const server = launch('nsenter', args, { env: { COUNTERFOIL_ADMIN_TOKEN: token } });
      await Promise.race([once(server.child.stdout, 'data'), server.ended]);
      expect(server.output).toMatchObject({ stdout: expect.stringContaining('listening on') });
      connection.url = /listening on (\S+)/.exec(server.output.stdout)[1];
      return server;
    }
    const send = (key) => book.postBatch(Array(5).fill(transfer('1', { description: `${key}` })), `k${key}`);
    const [acknowledged, refusals] = [new Map(), []];
    let sent = 0;
    async function fill() {
      const enough = refusals.length + 20;
      const client = async () => {
        for (let key; refusals.length < enough && (key = sent++) < postsMax;)
          await send(key).then(
            (answer) => acknowledged.set(key, answer),
            (error) => refusals.push(error.problem),
          );
      };
      await Promise.all([client(), client(), client(), client()]);
    }
    const expectAcknowledged = async () =>
      expect(
        (await eventsOf(book))
          .slice(1)
          .map(({ id }) => id)
          .sort(),
      ).toEqual([...acknowledged.values()].flatMap(({ ids }) => ids).sort());
    const expectReported = () =>
      eventually(async () =>
        expect(totalsOf(await book.balance({ minPosition: 'latest' }))['Expenses']).toBe(
          `${acknowledged.size * 5} USD`,
        ),
      );

    writeFileSync(ballast, Buffer.alloc(3 << 20));
    const server = await serve();
    await book.open();
    await fill();
    expect(acknowledged.size).toBeGreaterThan(10);
    await expectAcknowledged();

    // With room again the same process goes on, until the disk is full once more and it is killed.
    writeFileSync(ballast, Buffer.alloc(2 << 20));
    await expectReported();
    const before = acknowledged.size;
    await fill();
    expect(acknowledged.size).toBeGreaterThan(before);
    server.child.kill('SIGKILL');
    await server.ended;

    rmSync(ballast);
    await serve();
    await expectAcknowledged();
    await expectReported();
    expect(refusals.length).toBeGreaterThanOrEqual(40);
    for (const problem of refusals)
      expect(problem).toMatchObject({ status: 503, detail: expect.stringContaining('disk is full') });
    expect((await book.audit.checkChain()).state).toBe('intact');
  },
);
