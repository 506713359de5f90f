import { join } from 'node:path';
import { closedAfterEach, folderForEach } from '../../../test/support/scratch';
import { openSqliteEventStore, openSqliteSnapshotStore } from '../src/sqlite';
import { eventStoreContract, snapshotStoreContract } from './contract';

const own = closedAfterEach();
const folder = folderForEach();

describe('the SQLite event store', () =>
  eventStoreContract(() => own(openSqliteEventStore(join(folder(), 'events')))));
describe('the SQLite snapshot store', () =>
  snapshotStoreContract(() => own(openSqliteSnapshotStore(join(folder(), 'snapshots')))));
