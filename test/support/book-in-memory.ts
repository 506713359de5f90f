/** The business rules on a book in memory: the same routes, with nothing stored and nothing to wait for. */
import { columnsOf, followUpOf, indexFactsOf, presented } from '@counterfoil/business';
import { defaultChart } from '@counterfoil/company';
import { Catalog, decide, evolve, movementOf, particularMovements, Timeline } from '@counterfoil/ledger';
import { Balance } from '@counterfoil/money';
import { answerOf, decideJob, foldIndex } from '@counterfoil/records';
import { routeTables } from '@counterfoil/contract';
import { compareKeys, seriesOf } from '@counterfoil/reports';
import { InvoicingModule } from '../../apps/command/src/invoicing/invoicing-module';
import { OpenItemsModule } from '../../apps/command/src/open-items/open-items-module';
import { OrdersModule } from '../../apps/command/src/orders/orders-module';
import { PartiesModule } from '../../apps/command/src/parties/parties-module';
import { PaymentsModule } from '../../apps/command/src/payments/payments-module';
import { StockModule } from '../../apps/command/src/stock/stock-module';
import { TaxModule } from '../../apps/command/src/tax/tax-module';

const modules = [
  InvoicingModule,
  OpenItemsModule,
  OrdersModule,
  PartiesModule,
  PaymentsModule,
  StockModule,
  TaxModule,
];
const controllers = modules.flatMap((module) => Reflect.getMetadata('controllers', module));
const routes = routeTables.flatMap(Object.values).filter(({ method }) => method !== 'GET');

export class BookInMemory {
  catalog = new Catalog();
  events = [];
  /** The position of each command's last event. */
  commandEnds = [];
  indexes = new Map();
  latest = new Map();

  constructor(settings = {}) {
    this.command({
      type: 'OpenBook',
      settings: { strict: true, currency: 'USD', method: 'accrual', ...settings },
    });
    this.command({ type: 'LoadChart', id: 'standard', chart: defaultChart() });
    for (const prefix of ['NOR', 'SOU']) this.command({ type: 'DeclareUnit', prefix, unit: {} });
  }

  get entries() {
    return this.events.filter(({ type }) => type === 'EntryPosted').map(({ data }) => data);
  }

  command(command) {
    const closed = command.type === 'CloseYear' ? [...this.catalog.all('account').keys()] : [];
    const decision = decide(command, {
      catalog: this.catalog,
      entries: new Map(
        this.events.flatMap(({ id, data }) => (id === command.entryId ? [[id, { entry: data }]] : [])),
      ),
      timelines: new Map(closed.map((account) => [account, this.timeline(account)])),
      today: '2026-01-01',
    });
    if (!decision.ok) throw new Error(decision.refusal.detail);
    this.record(decision.events);
  }

  /** Applies a command's events, and those that follow from them. */
  record(events) {
    const followUp = followUpOf(events, this.catalog);
    for (const event of [...events, ...(followUp ? this.eventsOf(followUp) : [])]) this.apply(event);
    this.commandEnds.push(this.events.length);
  }

  /** Answers with the last record of the kind that was saved, or throws the refusal as a problem. */
  run(job, kind?) {
    const events = this.eventsOf((context) => decideJob(job, context));
    this.record(events);
    const data = answerOf(events, (name) => name === (kind?.name ?? name));
    return kind ? presented(kind, data.record) : data.record;
  }

  eventsOf(decideOn) {
    const fetched = { indexes: new Map(), entries: new Map(), timelines: new Map() };
    for (;;) {
      const context = {
        catalog: this.catalog,
        today: '2026-01-01',
        position: this.events.length,
        newEventId: String,
        fetched,
      };
      const { events, refusal, missing } = decideOn({
        ...context,
        cachedIndex: (name) => this.indexes.get(name) ?? new Map(),
      });
      if (refusal)
        throw Object.assign(new Error(`${refusal.field}: ${refusal.detail}`), { problem: refusal });
      for (const account of missing?.timelines ?? []) fetched.timelines.set(account, this.timeline(account));
      for (const id of missing?.entries ?? [])
        fetched.entries.set(id, this.events[id - 1] && { entry: this.events[id - 1].data });
      if (!missing) return events;
    }
  }

  /** As `POST /LIST`, `PUT /LIST/ID` or `POST /LIST/ID/ACTION` would. */
  send(path, body = {}) {
    const [list, id, action] = path.split('/');
    const wanted = [list, id && ':id', action].filter(Boolean).join('/');
    const route = routes.find(({ endpoint }) => endpoint.endsWith(` /${wanted}`));
    const Controller = controllers.find(({ prototype }) => route.id in prototype);
    return new Controller({ run: (_, kind, run) => this.run({ run }, kind) })[route.id]({ id, body });
  }

  /** What the accounts hold at the end of a day, by their last names, at cost. */
  balances({ to = '9999', only = (entry) => Boolean(entry) } = {}) {
    const totals = new Map();
    for (const { postings } of this.entries.filter((entry) => entry.date <= to && only(entry)))
      for (const { account, amount, cost } of postings) {
        const name = account.split(':').at(-1);
        totals.set(name, (totals.get(name) ?? new Balance()).add(cost ?? amount));
      }
    return Object.fromEntries(
      [...totals].flatMap(([name, balance]) => balance.amounts().map(({ quantity }) => [name, quantity])),
    );
  }

  /** What an action adds to the accounts. */
  posts(action) {
    const before = new Set(this.entries);
    action();
    return this.balances({ only: (entry) => !before.has(entry) });
  }

  all(kind) {
    return [...this.latest.values()].filter((change) => change.kind === kind).map(({ record }) => record);
  }

  get(id) {
    return [...this.latest.values()].find((change) => change.id === id).record;
  }

  /** A source of records for the reports. */
  get records() {
    const changes = [...this.latest.values()];
    return {
      async *scan({ name }, { party, parent, states, to, openOn } = {}) {
        const isWanted = (own) =>
          (party ?? own.party) === own.party &&
          (parent ?? own.parent) === own.parent &&
          (states?.includes(own.state) ?? true) &&
          !(own.date > to) &&
          !(own.closed <= openOn);
        yield changes
          .filter((change) => change.kind === name && isWanted(change.columns))
          .map(({ record }) => record);
      },
    };
  }

  /** A source for the reports that read postings too. */
  get source() {
    const all = this.events
      .filter(({ type }) => type === 'EntryPosted')
      .flatMap(({ id, position, data: entry }) =>
        entry.postings.map((posting, index) => ({
          id,
          position,
          entry,
          posting,
          index,
          when: posting.date ?? entry.date,
        })),
      )
      .sort((a, b) => compareKeys(a, b, 'date'));
    return {
      catalog: this.catalog,
      records: this.records,
      async *postings({ range: { begin, end }, wanted }) {
        yield all.filter((own) => !(own.when < begin) && !(own.when >= end) && wanted(seriesOf(own)));
      },
    };
  }

  timeline(account) {
    const own = this.entries.flatMap((entry) =>
      entry.postings.filter((posting) => posting.account === account).map((posting) => [entry, posting]),
    );
    return new Timeline(
      own.flatMap(([entry, posting]) => [movementOf(entry, posting), ...particularMovements(entry, posting)]),
    );
  }

  apply(given) {
    const event = JSON.parse(
      JSON.stringify({ id: String(this.events.length + 1), ...given, position: this.events.length + 1 }),
    );
    this.events.push(event);
    for (const change of evolve(this.catalog, event)) this.catalog.apply(change);
    for (const [name, ...fact] of indexFactsOf(event))
      this.indexes.set(name, foldIndex(name, [fact], { into: this.indexes.get(name) }));
    if (event.type === 'RecordChanged')
      this.latest.set(`${event.data.kind} ${event.data.id}`, {
        ...event.data,
        columns: columnsOf(event.data),
      });
  }
}

/** The code that an action is refused with. */
export function refusalOf(action) {
  try {
    action();
  } catch (error) {
    if (error.problem) return error.problem.code;
    throw error;
  }
  return 'accepted';
}
