/** Replicas of the real command service, inbox, projectors and relay, on the real SQLite stores, under the scheduler. */
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { CommandService, HoldExpiry, InboxConsumer } from '@counterfoil/command';
import { openSqliteEventStore, openSqliteSnapshotStore } from '@counterfoil/event-store/sqlite';
import { openSqliteReadModels } from '@counterfoil/read-models/sqlite';
import { Relay } from '@counterfoil/relay';
import { Backlog, Failed } from '@counterfoil/runtime';
import { createProjectors, openSqliteProjectionStores } from '@counterfoil/server';
import { removeDatabase } from '@counterfoil/sqlite';
import { usd } from '../support/books';
import { randomFrom } from '../support/random';
import { judge, reportedFigures } from './judge';
import { accounts, ceiling, floor } from './model';
import { commandFor, messageFor, randomRequest, timeAt } from './requests';
import { Scheduler } from './scheduler';
import { publishedInMemory, withManyLookUps, withManyReads } from './stores';

const [clients, requestsPerClient, projectorRounds, schedulesPerFile] = [3, 4, 5, 200];
const neverMs = 2 ** 30;
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** Each schedule has books of its own. `sabotage` replaces methods of the stores. */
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
      log: sabotaged('log', withManyReads(open.log)),
      snapshots: sabotaged('snapshots', withManyLookUps(open.snapshots)),
      published: sabotaged('published', publishedInMemory()),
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
  private readonly relays;
  private readonly books;
  private readonly share;
  /** By book. */
  private readonly seen = {};
  /** Failures that the scheduler did not cause. */
  private readonly surprises = [];
  /** The clock of all replicas. */
  private minute = 0;

  constructor(
    name,
    private readonly random,
    private readonly stores,
    private readonly count,
  ) {
    this.books = times(random.pick([1, 2, 3, 3]), (index) => `${name}-${index}`);
    for (const book of this.books)
      this.seen[book] = {
        requests: new Map(),
        answers: [],
        readings: [],
        posted: [],
        held: [],
        topics: { events: [], balances: [], documents: [] },
      };
    this.share = { owns: (book) => this.books.includes(book), gains: 0 };
    this.scheduler = new Scheduler(random, count);
    this.replicas = times(2 + random.below(2), (index) => this.startReplica(`command ${index}`));
    this.hosts = times(2, (index) => this.startHost(`projectors ${index}`));
    this.relays = times(2, (index) => this.startRelay(`relay ${index}`));
  }

  async play() {
    const { books, random, scheduler } = this;
    const [start] = await scheduler.run(Promise.all(books.map((book) => this.openBook(book))));
    scheduler.faultRate = random.pick([0, 0.03, 0.1, 0.2]);
    const crashRate = random.pick([0, 0.01, 0.03]);
    const work = [
      ...times(clients, (index) => this.client(index)),
      ...times(2, (index) => this.postToEveryBook(index)),
      ...times(2, () => this.project()),
      ...times(2, () => this.relay()),
      ...times(2, () => this.expire()),
      this.read(),
    ];
    await scheduler.run(Promise.all(work), () => random.chance(crashRate) && this.crash());

    scheduler.faultRate = 0;
    await scheduler.run(this.finish());
    if (this.surprises.length > 0) throw this.surprises[0];
    for (const book of books) await this.judgeBook(book, start);
    return scheduler.trace;
  }

  /** The followers find what is left through their backlogs alone, so a move that one has missed shows. */
  private async finish() {
    const [{ followers }, { lanes }] = [this.hosts[0], this.relays[0]];
    for (const { backlog, step } of [...followers, ...lanes])
      for (let behind; (behind = await backlog.behind()).length > 0;) this.excuseAll(await step(behind));
  }

  private async judgeBook(book, start) {
    const { random, stores } = this;
    const lines = await stores.log.read(book, 0, 10_000);
    const ends = lines
      .map((line) => JSON.parse(line))
      .filter(({ commandEndsAt }) => commandEndsAt === undefined);
    assert.equal(await stores.models.position(book), lines.length);
    for (const { position } of [ends.at(-1), random.pick(ends)]) await this.readAt(book, position);
    if (lines.some((line) => line.includes('"actor":"expiry"'))) this.count('expiry');
    await judge({ ...this.seen[book], lines, start });
  }

  private async openBook(book) {
    const send = (command) => this.replicas[0].commands.execute(book, command, { actor: 'owner' });
    await send({ type: 'OpenBook', settings: { currency: 'USD' } });
    await send({ type: 'DeclareAccount', account: accounts.till, attributes: { role: 'cash' } });
    return (
      await send({
        type: 'DeclareAccount',
        account: accounts.bank,
        attributes: { floor: usd(`${floor}`), ceiling: usd(`${ceiling}`) },
      })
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
      now: () => new Date(timeAt(this.minute)),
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
    const log = process.connect('log', this.stores.log);
    process.followers = createProjectors(log, Object.fromEntries(stores)).map((projector) => ({
      projector,
      backlog: new Backlog(log, projector, this.share),
      step: (behind) => projector.step(behind),
    }));
    return process;
  }

  /** Both relays take every book, as they may for a moment when one comes or goes. */
  private startRelay(name) {
    const process = this.startProcess(name);
    const publish = async (topic, messages) => {
      if (new Set(messages.map(({ key }) => key)).size > 1) this.count('send of several books');
      for (const { key, value } of messages) this.seen[key].topics[topic].push(JSON.parse(value).data);
    };
    const relay = new Relay({
      eventStore: process.connect('log', this.stores.log),
      readModels: this.stores.models,
      broker: process.connect('broker', { publish }),
      published: process.connect('published', this.stores.published),
      log: (error) => this.excuse(error),
    });
    process.lanes = ['events', 'balances'].map((topic) => ({
      backlog: relay.backlogOf(topic, this.share),
      step: (behind) => relay.publish(topic, behind),
    }));
    return process;
  }

  private crash() {
    const [processes, start] = this.random.pick([
      [this.replicas, this.startReplica],
      [this.hosts, this.startHost],
      [this.relays, this.startRelay],
    ]);
    const index = this.random.below(processes.length);
    const { name, crash } = Object.assign(processes[index], { hasCrashed: true });
    crash();
    processes[index] = start.call(this, name);
    this.scheduler.trace.push(`${name} crashes`);
    this.count('crash');
  }

  private excuse(error) {
    // A reset can take an entry away from under a projector, which then starts again.
    const isExpected =
      error.name === 'Unavailable' || error.status === 503 || /has no entry$/.test(error.message);
    if (!isExpected) this.surprises.push(error);
  }

  private excuseAll(reached) {
    for (const outcome of reached?.values() ?? []) if (outcome instanceof Failed) this.excuse(outcome.error);
  }

  private async client(index) {
    const { random, seen } = this;
    for (let sent = 0; sent < requestsPerClient;) {
      const requests = times(random.pick([1, 3, 3]), () => {
        const book = random.pick(this.books);
        return { ...randomRequest(random, `r${index}-${sent++}`, seen[book], this.minute), book };
      });
      for (const request of requests) seen[request.book].requests.set(request.key, request);
      const isDuplicated = random.chance(0.25);
      if (isDuplicated) this.count('duplicate');
      const deliveries = random.chance(0.5) ? [requests] : requests.map((request) => [request]);
      await Promise.all(
        [...deliveries, ...(isDuplicated ? deliveries : [])].map((together) => this.deliver(together)),
      );
    }
  }

  /** Plain posts keep in step, so that their appends share a batch. */
  private async postToEveryBook(index) {
    for (let round = 0; round < 2 && this.books.length > 1; round++) {
      const key = `every${index}-${round}`;
      const requests = this.books.map((book) => ({
        kind: 'post',
        name: key,
        key,
        viaInbox: false,
        amounts: [-1],
        book,
      }));
      for (const request of requests) this.seen[request.book].requests.set(key, request);
      await this.deliver(requests);
    }
  }

  /** Sends to one replica after another until there is an answer. */
  private async deliver(together) {
    const { random, stores } = this;
    const [direct, messages] = [false, true].map((wanted) =>
      together.filter(({ viaInbox }) => viaInbox === wanted),
    );
    const requests = [...direct, ...messages];
    for (let answers; answers === undefined && this.surprises.length === 0;) {
      await this.scheduler.pause(`a client sends ${requests.map(({ name }) => name)}`);
      const { commands, crashed } = random.pick(this.replicas);
      const [before, sentAt] = [await stores.log.heads(this.books), timeAt(this.minute)];
      const sending = Promise.all([
        ...direct.map((request) => this.execute(commands, request)),
        messages.length > 0 ? this.publish(commands, messages) : [],
      ]);
      answers = await Promise.race([sending.catch((error) => this.excuse(error)), crashed]);
      const after = await stores.log.heads(this.books);
      for (const [index, answer] of (answers ?? []).flat().entries()) {
        const { key, kind, book } = requests[index];
        this.seen[book].answers.push({
          ...answer,
          key,
          from: before.get(book),
          to: after.get(book),
          times: [sentAt, timeAt(this.minute)],
        });
        this.count(answer.code ? 'refusal' : kind);
        if (kind === 'post' && !answer.code) this.seen[book].posted.push({ target: key, entryId: answer.id });
      }
      if (random.chance(this.scheduler.faultRate)) answers = undefined;
    }
  }

  private execute(commands, request) {
    const sender = { actor: 'client', idempotency: { key: request.key, request: request.name } };
    return commands.execute(request.book, commandFor(request), sender).then(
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
    await inbox.handle(requests.map((request) => messageFor(request.book, request)));
    return outcomes.map(({ position, eventId, problem }) => ({ position, id: eventId, code: problem?.code }));
  }

  /** Follows the log, or is fed by a broker that repeats, drops and reorders. Now and then it starts afresh. */
  private async project() {
    const { books, random } = this;
    for (let round = 0; round < projectorRounds; round++) {
      await this.idle();
      const { followers, crashed } = random.pick(this.hosts);
      const offers = new Map();
      for (const book of books) offers.set(book, await this.randomOffer(book));
      const feed = async ({ projector, backlog, step }) => {
        if (random.chance(0.08)) return projector.reset(random.pick(books));
        if (random.chance(0.15)) return projector.catchUp(random.pick(books));
        this.excuseAll(await (random.chance(0.4) ? step(await backlog.behind()) : projector.accept(offers)));
      };
      await Promise.race([
        Promise.all(followers.map((follower) => feed(follower).catch((error) => this.excuse(error)))),
        crashed,
      ]);
    }
  }

  private async randomOffer(book) {
    const { random, stores } = this;
    const lines = await stores.log.read(book, random.below(await stores.log.head(book)), 12);
    const events = lines.map((line) => ({ line, position: JSON.parse(line).position }));
    return {
      events: events.flatMap((event) =>
        random.chance(0.1) ? times(random.below(3), () => random.pick(events)) : event,
      ),
      announced: events.at(-1).position,
    };
  }

  private async relay() {
    for (let round = 0; round < projectorRounds; round++) {
      await this.idle();
      const { lanes, crashed } = this.random.pick(this.relays);
      const { backlog, step } = this.random.pick(lanes);
      const publishing = backlog.behind().then(step);
      this.excuseAll(await Promise.race([publishing.catch((error) => this.excuse(error)), crashed]));
    }
  }

  /** Lets time pass, and has a replica end the holds that the read models show as due. */
  private async expire() {
    const { books, random, stores } = this;
    const holdsDue = async (...page) =>
      (await stores.models.holdsDue(...page)).filter(({ book }) => books.includes(book));
    for (let round = 0; round < projectorRounds * 2; round++) {
      await this.idle();
      this.minute += random.below(2);
      const { commands, crashed } = random.pick(this.replicas);
      const expiry = new HoldExpiry(commands, { holdsDue }, neverMs);
      await Promise.race([expiry.poll(), crashed]);
      void expiry.close();
    }
  }

  private async read() {
    for (let round = 0; round < projectorRounds; round++) {
      await this.idle();
      const book = this.random.pick(this.books);
      await this.readAt(book, await this.stores.models.position(book)).catch((error) => {
        if (error.name !== 'ReadModelsUnavailable') throw error;
        this.count('report refused during a rebuild');
      });
    }
  }

  private async readAt(book, position) {
    const figures = await reportedFigures(await this.stores.models.source(book, position));
    this.seen[book].readings.push({ position, figures });
  }

  private async idle() {
    for (let turns = this.random.below(8); turns >= 0; turns--) await this.scheduler.pause('idle');
  }
}
