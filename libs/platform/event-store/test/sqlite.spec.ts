import { join } from 'node:path';
import { closedAfterEach, folderForEach } from '../../../../test/support/scratch';
import { openSqliteEventStore, openSqliteSnapshotStore } from '../src/sqlite';
import { eventStoreContract, snapshotStoreContract } from './contract';

const own = closedAfterEach();
const folder = folderForEach();

const connect = () => own(openSqliteEventStore(join(folder(), 'events')));
const connectSnapshots = () => own(openSqliteSnapshotStore(join(folder(), 'snapshots')));

describe('the SQLite event store', () => eventStoreContract(connect, connectSnapshots));
describe('the SQLite snapshot store', () => snapshotStoreContract(connectSnapshots));
