/** Enters a history into the real rules, in date order or in another that is valid. */
import { withTaxes } from '@counterfoil/tax';
import { decideJob } from '@counterfoil/records';
import { BookInMemory } from '../support/book-in-memory';
import { BookModel } from './book-model';
import { setUpOf, yearEnd } from './company';

/** `kind` stays the same while a history is shrunk. */
export class Fault extends Error {
  constructor(
    readonly kind,
    detail,
  ) {
    super(`${kind}: ${detail}`);
  }
}

/** By `turn`, except that a fact waits for the earlier ones that it depends on, and a lock for all that it covers. */
function otherOrder({ settings, facts }) {
  const { uses } = new BookModel(settings, facts);
  const waitsFor = (fact, earlier) =>
    (['locks', 'closes'].includes(fact.path) && earlier.date <= (fact.body.through ?? yearEnd)) ||
    [...uses.get(fact.name)].some(([key, holds]) => {
      const other = uses.get(earlier.name);
      return other.has(key) && (holds || other.get(key));
    });
  const needs = new Map(
    facts.map((fact, at) => [fact, facts.slice(0, at).filter((own) => waitsFor(fact, own))]),
  );
  return { needs, queue: [...facts].sort((a, b) => a.turn - b.turn) };
}

/** The requests of a fact. The answer to the first names what it made. */
function requestsOf({ path, body }, ids) {
  const named = (text) => text.replace(/#\d+/g, (name) => ids.get(name));
  return [named(path), JSON.parse(named(JSON.stringify(body)))];
}

const madeBy = (path, answer) => (path.endsWith('/pay') ? answer.settlements.at(-1).by : answer.id);

const sequelOf = ({ path, body }, id) =>
  path === 'orders'
    ? [`orders/${id}/mark`, { status: 'ordered' }]
    : body.type === 'count' && [`stock-documents/${id}/accept`, {}];

export class EnteredBook extends BookInMemory {
  ids = new Map();
  entered = [];
  /** For each entry, the last day for which a tax return had been filed when it was posted. */
  filedBefore = new Map();
  filedThrough = '';

  constructor(settings) {
    super(settings);
    for (const [path, body] of setUpOf(settings.currency)) this.request(path, body);
  }

  /** Gives the id of what it made. */
  request(path, body) {
    const [list, id] = path.split('/');
    const next = String(this.events.length + 1);
    if (list === 'accounts') this.command({ type: 'DeclareAccount', account: id, attributes: body });
    else if (list === 'locks') this.command({ type: 'LockPeriod', ...body });
    else if (list === 'closes') this.command({ type: 'CloseYear', ...body });
    else if (list !== 'entries') return madeBy(path, this.send(path, body));
    else if (id) this.command({ type: 'ReverseEntry', entryId: id, today: '2026-01-01', ...body });
    else {
      let command = { type: 'PostEntry', entry: body };
      this.eventsOf((context) => decideJob({ run: (work) => (command = withTaxes(work, command)) }, context));
      this.command(command);
    }
    return next;
  }

  /** False if the goods that it moves, or the room for them on their order, have not been entered yet. */
  enter(fact, mayWait) {
    const [before, lockedThrough] = [this.events.length, this.catalog.locks.at(-1)?.date];
    let id;
    try {
      id = this.request(...requestsOf(fact, this.ids));
      if (sequelOf(fact, id)) this.request(...sequelOf(fact, id));
      this.ids.set(fact.name, id);
    } catch (error) {
      if (mayWait && ['insufficient_stock', 'no_cost', 'exceeds_order'].includes(error.problem?.code)) {
        if (id !== undefined) this.request(`stock-documents/${id}/cancel`, {});
        return false;
      }
      const action = fact.path.replace(/#\d+\//, '');
      this.entered.push(fact);
      throw new Fault(
        `${action} is refused (${error.problem?.code})`,
        `${fact.name}: ${error.problem ? error.message : error.stack}`,
      );
    }
    if (
      this.events.slice(before).some(({ type, data }) => type === 'EntryPosted' && data.date <= lockedThrough)
    )
      throw new Fault('posted in a locked period', fact.name);
    for (const { data } of this.events.slice(before)) this.filedBefore.set(data, this.filedThrough);
    if (fact.path === 'tax-returns') this.filedThrough = fact.body.to;
    this.entered.push(fact);
    return true;
  }
}

export function inDateOrder({ settings, facts }, book = new EnteredBook(settings)) {
  for (const fact of facts) book.enter(fact, false);
  return book;
}

/** Undefined if later sales have taken the goods that an earlier fact needs, so that the order is not valid. */
export function inOtherOrder(history, book = new EnteredBook(history.settings)) {
  const { needs, queue } = otherOrder(history);
  const isReady = (fact) => needs.get(fact).every(({ name }) => book.ids.has(name));
  while (queue.length > 0) {
    const at = queue.findIndex((fact) => isReady(fact) && book.enter(fact, true));
    if (at < 0) return undefined;
    queue.splice(at, 1);
  }
  return book;
}
