import { CommandService } from '@counterfoil/command';
import { usd } from './books';

/** A replica of the command service, writing to the book "b". `intercept` replaces methods of its event store. */
export function replicaOn(store, snapshotStore, { intercept = () => ({}), ...options } = {}) {
  const eventStore = { ...store, ...intercept(store) };
  const commands = new CommandService({
    eventStore,
    snapshotStore,
    snapshotInterval: 7,
    log: () => undefined,
    ...options,
  });
  const send = (command, key?) =>
    commands.execute('b', command, {
      actor: 'test',
      idempotency: key && { key, request: JSON.stringify(command) },
    });
  return {
    commands,
    send,
    open: () => send({ type: 'OpenBook', settings: {} }),
    post: (entry, key?) => send({ type: 'PostEntry', entry }, key),
    setFloor: (quantity) =>
      send({ type: 'DeclareAccount', account: 'Assets:Bank', attributes: { floor: usd(quantity) } }),
    close: () => commands.close(),
  };
}

export const many = (count, make) =>
  Promise.allSettled(Array.from({ length: count }, (_, index) => make(index)));
