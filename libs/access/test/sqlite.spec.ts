import { join } from 'node:path';
import { closedAfterEach, scratchFolder } from '../../../test/support/scratch';
import { openSqliteTables } from '../src/sqlite';
import { accessContract } from './contract';

const own = closedAfterEach();
let file;
beforeEach(() => void (file = join(scratchFolder(), 'access.sqlite')));

accessContract((schema) => own(openSqliteTables(file, schema)));
