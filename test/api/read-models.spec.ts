import { join } from 'node:path';
import { openSqliteEventStore, openSqliteSnapshotStore } from '@counterfoil/event-store/sqlite';
import { openSqliteReadModels } from '@counterfoil/read-models/sqlite';
import { openSqliteProjectionStores } from '@counterfoil/server';
import { closedAfterEach, folderForEach } from '../support/scratch';
import { searchContract } from '../support/search-contract';
import { totalsContract } from '../support/totals-contract';

const own = closedAfterEach();
const folder = folderForEach();

const open = () => ({
  log: own(openSqliteEventStore(join(folder(), 'events'))),
  snapshots: own(openSqliteSnapshotStore(join(folder(), 'snapshots'))),
  stores: own(openSqliteProjectionStores(join(folder(), 'read-models'))),
  models: own(openSqliteReadModels(join(folder(), 'read-models'))),
});

describe('a search on SQLite', () => searchContract(open));
describe('totals on SQLite', () => totalsContract(open));
