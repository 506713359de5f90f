import { join } from 'node:path';
import { openSqliteEventStore, openSqliteSnapshotStore } from '@counterfoil/event-store/sqlite';
import { openSqliteProjectionStores } from '@counterfoil/server';
import { projectorContract } from '../support/projector-contract';
import { closedAfterEach, folderForEach } from '../support/scratch';

const own = closedAfterEach();
const folder = folderForEach();

describe('projectors on SQLite', () =>
  projectorContract(() => ({
    log: own(openSqliteEventStore(join(folder(), 'events'))),
    snapshots: own(openSqliteSnapshotStore(join(folder(), 'snapshots'))),
    stores: own(openSqliteProjectionStores(join(folder(), 'read-models'))),
  })));
