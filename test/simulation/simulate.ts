/** Replicas of the real command service, inbox and projectors, on the real SQLite stores, under the scheduler. */
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { CommandService, InboxConsumer } from '@counterfoil/command';
import { openSqliteEventStore, openSqliteSnapshotStore } from '@counterfoil/event-store/sqlite';
import { openSqliteReadModels } from '@counterfoil/read-models/sqlite';
import { createProjectors, openSqliteProjectionStores } from '@counterfoil/server';
import { removeDatabase } from '@counterfoil/sqlite';
import { usd } from '../support/books';
import { randomFrom } from '../support/random';
import { judge, reportedFigures } from './judge';
import { accounts, floor } from './model';
import { commandFor, messageFor, randomRequest } from './requests';
import { Scheduler } from './scheduler';

const [clients, requestsPerClient, projectorRounds, schedulesPerFile] = [3, 5, 6, 200];
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** Each schedule has a book of its own. `sabotage` replaces methods of the stores. */
export function simulator(folder) {
  const file = join(folder, 'read-models.sqlite');
  const counts = {};
  const count = (what) => void (counts[what] = (counts[what] ?? 0) + 1);
  let [open, runs] = [undefined, 0];
  const close = async () => {
    for (const store of Object.values(open ?? {})) await store.close();
    removeDatabase(file);
  };
  async function run(seed, sabotage = {}) {
    if (runs++ % schedulesPerFile === 0) {
      await close();
      open = {
        ...{ log: openSqliteEventStore(':memory:'), snapshots: openSqliteSnapshotStore(':memory:') },
        ...{ projections: openSqliteProjectionStores(file), models: openSqliteReadModels(file) },
      };
    }
    const sabotaged = (name, store) => ({ ...store, ...sabotage[name]?.(store) });
    const projections = { ...open.projections, balances: sabotaged('balances', open.projections.balances) };
    const stores = {
      ...open,
      log: sabotaged('log', open.log),
      snapshots: sabotaged('snapshots', open.snapshots),
      projections,
    };
    const schedule = new Schedule(`b${runs}`, randomFrom(seed), stores, count);
    try {
      return await schedule.play();
    } catch (error) {
      throw new Error(`${error.stack}\nReplay it with SEED=${seed} SCHEDULES=1 npx jest test/simulation`, {
        cause: error,
      });
    }
  }
  return { run, counts, close };
}

class Schedule {
  private readonly scheduler;
  private readonly replicas;
  private readonly hosts;
  private readonly seen = { requests: new Map(), answers: [], readings: [] };
  private readonly posted = [];
  /** Failures that the scheduler did not cause. */
  private readonly surprises = [];

  constructor(
    private readonly book,
    private readonly random,
    private readonly stores,
    private readonly count,
  ) {
    this.scheduler = new Scheduler(random, count);
    this.replicas = times(2 + random.below(2), (index) => this.startReplica(`command ${index}`));
    this.hosts = times(2, (index) => this.startHost(`projectors ${index}`));
  }

  async play() {
    const { book, random, scheduler, stores } = this;
    const start = await scheduler.run(this.openBook());
    scheduler.faultRate = random.pick([0, 0.03, 0.1, 0.2]);
    const crashRate = random.pick([0, 0.01, 0.03]);
    const work = [
      ...times(clients, (index) => this.client(index)),
      ...times(2, () => this.project()),
      this.read(),
    ];
    await scheduler.run(Promise.all(work), () => random.chance(crashRate) && this.crash());

    scheduler.faultRate = 0;
    await scheduler.run(Promise.all(this.hosts[0].projectors.map((projector) => projector.catchUp(book))));
    const lines = await stores.log.read(book, 0, 10_000);
    const ends = lines
      .map((line) => JSON.parse(line))
      .filter(({ commandEndsAt }) => commandEndsAt === undefined);
    assert.equal(await stores.models.position(book), lines.length);
    for (const { position } of [ends.at(-1), random.pick(ends)]) await this.readAt(position);
    if (this.surprises.length > 0) throw this.surprises[0];
    await judge({ ...this.seen, lines, start });
    return scheduler.trace;
  }

  private async openBook() {
    const send = (command) => this.replicas[0].commands.execute(this.book, command, { actor: 'owner' });
    await send({ type: 'OpenBook', settings: { currency: 'USD' } });
    await send({ type: 'DeclareAccount', account: accounts.till, attributes: { role: 'cash' } });
    return (
      await send({ type: 'DeclareAccount', account: accounts.bank, attributes: { floor: usd(`${floor}`) } })
    ).position;
  }

  private startProcess(name) {
    const process = { name, hasCrashed: false };
    process.crashed = new Promise((resolve) => (process.crash = resolve));
    process.connect = (label, store) => this.scheduler.connect(process, label, store);
    return process;
  }

  private startReplica(name) {
    const process = this.startProcess(name);
    process.commands = new CommandService({
      eventStore: process.connect('log', this.stores.log),
      snapshotStore: process.connect('snapshots', this.stores.snapshots),
      snapshotInterval: 2 + this.random.below(10),
      now: () => new Date('2026-03-02T00:00:00Z'),
      log: (error) => this.excuse(error),
    });
    return process;
  }

  private startHost(name) {
    const process = this.startProcess(name);
    const stores = Object.entries(this.stores.projections).map(([label, store]) => [
      label,
      process.connect(label, store),
    ]);
    process.projectors = createProjectors(
      process.connect('log', this.stores.log),
      Object.fromEntries(stores),
    );
    return process;
  }

  private crash() {
    const processes = this.random.pick([this.replicas, this.hosts]);
    const index = this.random.below(processes.length);
    const { name, crash } = Object.assign(processes[index], { hasCrashed: true });
    crash();
    processes[index] = processes === this.hosts ? this.startHost(name) : this.startReplica(name);
    this.scheduler.trace.push(`${name} crashes`);
    this.count('crash');
  }

  private excuse(error) {
    // A reset can take an entry away from under a projector, which then starts again.
    const isExpected =
      error.name === 'Unavailable' || error.status === 503 || /has no entry$/.test(error.message);
    if (!isExpected) this.surprises.push(error);
  }

  private async client(index) {
    const { random, seen } = this;
    for (let sent = 0; sent < requestsPerClient;) {
      const requests = times(random.pick([1, 1, 2]), () =>
        randomRequest(random, `r${index}-${sent++}`, this.posted),
      );
      for (const request of requests) seen.requests.set(request.key, request);
      const isDuplicated = random.chance(0.25);
      if (isDuplicated) this.count('duplicate');
      const deliveries = [
        ...requests.filter(({ viaInbox }) => !viaInbox).map((request) => [request]),
        requests.filter(({ viaInbox }) => viaInbox),
      ].filter(({ length }) => length > 0);
      await Promise.all(
        [...deliveries, ...(isDuplicated ? deliveries : [])].map((together) => this.deliver(together)),
      );
    }
  }

  /** Sends to one replica after another until there is an answer. */
  private async deliver(requests) {
    const { book, random, stores } = this;
    for (let answers; answers === undefined && this.surprises.length === 0;) {
      await this.scheduler.pause(`a client sends ${requests.map(({ name }) => name)}`);
      const { commands, crashed } = random.pick(this.replicas);
      const from = await stores.log.head(book);
      const sending = requests[0].viaInbox
        ? this.publish(commands, requests)
        : this.execute(commands, requests[0]);
      answers = await Promise.race([sending.catch((error) => this.excuse(error)), crashed]);
      const to = await stores.log.head(book);
      for (const [index, answer] of (answers ?? []).entries()) {
        const { key, kind } = requests[index];
        this.seen.answers.push({ ...answer, key, from, to });
        this.count(answer.code ? 'refusal' : kind);
        if (kind === 'post' && !answer.code) this.posted.push({ target: key, entryId: answer.id });
      }
      if (random.chance(this.scheduler.faultRate)) answers = undefined;
    }
  }

  private execute(commands, request) {
    const sender = { actor: 'client', idempotency: { key: request.key, request: request.name } };
    return commands.execute(this.book, commandFor(request), sender).then(
      ({ position, events }) => [{ position, id: events[0].id }],
      (error) => (error.status < 500 ? [{ code: error.code }] : Promise.reject(error)),
    );
  }

  private async publish(commands, requests) {
    let outcomes;
    const broker = {
      publish: async (_, messages) => (outcomes = messages.map(({ value }) => JSON.parse(value).data)),
    };
    const inbox = new InboxConsumer(
      commands,
      { recall: async () => [], remember: async () => undefined },
      broker,
    );
    await inbox.handle(requests.map((request) => messageFor(this.book, request)));
    return outcomes.map(({ position, eventId, problem }) => ({ position, id: eventId, code: problem?.code }));
  }

  /** Follows the log, or is fed by a broker that repeats, drops and reorders. Now and then it starts afresh. */
  private async project() {
    const { book, random, stores } = this;
    for (let round = 0; round < projectorRounds; round++) {
      await this.idle();
      const { projectors, crashed } = random.pick(this.hosts);
      const head = await stores.log.head(book);
      const events = (await stores.log.read(book, random.below(head), 12)).map((line) => ({
        line,
        event: JSON.parse(line),
      }));
      const offered = events.flatMap((event) =>
        random.chance(0.1) ? times(random.below(3), () => random.pick(events)) : event,
      );
      const feed = (projector) => {
        if (random.chance(0.08)) return projector.reset(book);
        return random.chance(0.5)
          ? projector.catchUp(book)
          : projector.accept(new Map([[book, { events: offered, announced: events.at(-1).event.position }]]));
      };
      await Promise.race([
        Promise.all(projectors.map((projector) => feed(projector).catch((error) => this.excuse(error)))),
        crashed,
      ]);
    }
  }

  private async read() {
    for (let round = 0; round < projectorRounds; round++) {
      await this.idle();
      await this.readAt(await this.stores.models.position(this.book)).catch((error) => {
        if (error.name !== 'ReadModelsUnavailable') throw error;
        this.count('report refused during a rebuild');
      });
    }
  }

  private async readAt(position) {
    const figures = await reportedFigures(await this.stores.models.source(this.book, position));
    this.seen.readings.push({ position, figures });
  }

  private async idle() {
    for (let turns = this.random.below(8); turns >= 0; turns--) await this.scheduler.pause('idle');
  }
}
