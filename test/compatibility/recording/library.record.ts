import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { runtimeExportsOf, typesEntryOf } from '../release/exports';
import { clone, save, saveLines } from './released-program';

it("records the library's declarations and exports", () => {
  const paths = readdirSync(join(clone, 'dist/types'), { recursive: true })
    .filter((path) => path.endsWith('.d.ts'))
    .map((path) => `dist/types/${path}`);
  const types = typesEntryOf(clone);
  expect(paths).toContain(types);
  save(
    'types.zip',
    zipSync(Object.fromEntries(paths.map((path) => [path, readFileSync(join(clone, path))])), { level: 9 }),
  );
  saveLines('library.jsonl', [{ types, exports: runtimeExportsOf(clone) }]);
});
