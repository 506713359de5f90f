import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { closedAfterEach, scratchFolder } from '../../../../test/support/scratch';
import { credentialSchema } from '../src';
import { openSqliteTables } from '../src/sqlite';
import { accessContract } from './contract';

const own = closedAfterEach();
let file;
beforeEach(() => void (file = join(scratchFolder(), 'access.sqlite')));

accessContract((schema) => own(openSqliteTables(file, schema)));

it('names a damaged file', () => {
  writeFileSync(file, 'not a database'.repeat(100));
  expect(() => openSqliteTables(file, credentialSchema)).toThrow(/access\.sqlite.*holds no books/);
});
