import { join } from 'node:path';
import { openSqliteEventStore, openSqliteSnapshotStore } from '@counterfoil/event-store/sqlite';
import { openSqliteReadModels } from '@counterfoil/read-models/sqlite';
import { openSqliteProjectionStores } from '@counterfoil/server';
import { projectorContract } from '../support/projector-contract';
import { closedAfterEach, folderForEach } from '../support/scratch';
import { summaryContract } from '../support/summary-contract';

const own = closedAfterEach();
const folder = folderForEach();

describe('projectors on SQLite', () =>
  projectorContract(() => ({
    log: own(openSqliteEventStore(join(folder(), 'events'))),
    snapshots: own(openSqliteSnapshotStore(join(folder(), 'snapshots'))),
    stores: own(openSqliteProjectionStores(join(folder(), 'read-models'))),
  })));

describe('summaries on SQLite', () =>
  summaryContract(() => ({
    log: own(openSqliteEventStore(join(folder(), 'events'))),
    stores: own(openSqliteProjectionStores(join(folder(), 'read-models'))),
    readModels: own(openSqliteReadModels(join(folder(), 'read-models'))),
  })));
