/** It reads the library's source, or with PACKAGE the installed package in that folder, as test/install.sh has it do. */
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { unzipSync } from 'fflate';
import { scratchFolder } from '../support/scratch';
import { typeBreaks } from './release/compare-types';
import { readLines, releases, releasesFolder } from './release/exchanges';
import { runtimeExportsOf, typesEntryOf } from './release/exports';

const installed = process.env.PACKAGE;
const today = installed
  ? resolve(installed, typesEntryOf(installed))
  : resolve(typesEntryOf('.').replace(/^dist\/types\/(.*)\.d\.ts$/, '$1.ts'));

/** The entry, with the client's generic methods once for each list and action, so that those are compared too. */
function withEveryList(entry) {
  const [file, from] = [
    join(scratchFolder(), 'entry.d.ts'),
    JSON.stringify(entry.replace(/(\.d)?\.ts$/, '')),
  ];
  writeFileSync(
    file,
    `export * from ${from};
    import type { BusinessClient, Lists } from ${from};
    declare const client: BusinessClient;
    export declare const business: { [List in keyof Lists]: {
      create: typeof client.create<List>; put: typeof client.put<List>;
      list: typeof client.list<List>; get: typeof client.get<List>;
      act: { [Action in keyof Lists[List]['actions'] & string]: typeof client.act<List, Action> };
    } };
    export {};`,
  );
  return file;
}

describe.each(releases())('the library of release %s', (release) => {
  const [{ types, exports }] = readLines(release, 'library.jsonl');

  function unpacked(edit = (text) => text) {
    const folder = scratchFolder();
    symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));
    for (const [path, bytes] of Object.entries(
      unzipSync(readFileSync(join(releasesFolder, release, 'types.zip'))),
    )) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), edit(Buffer.from(bytes).toString()));
    }
    return withEveryList(join(folder, types));
  }

  it("has today's types usable wherever its own were, and would notice a renamed one", () => {
    const released = unpacked();
    const renamed = unpacked((text) =>
      text
        .replace(/\bRegisterAnswer\b/g, 'Register')
        .replace(/\bnoTotal\b/g, 'bare')
        .replace(/\bfeeAccount\b/g, 'charges'),
    );
    const [breaks, ofRenamed] = typeBreaks([
      [released, withEveryList(today)],
      [released, renamed],
    ]);
    expect(breaks).toEqual([]);
    expect(ofRenamed).toContain('RegisterAnswer is gone');
    expect(ofRenamed).toContain('BookClient.register(parameters).noTotal is gone');
    expect(ofRenamed).toContain('business.invoices.act.pay(input).feeAccount is gone');
  });

  it('still has what it exported at run time', async () => {
    // Node makes the default export of the built file, so the source has none.
    const present = installed
      ? runtimeExportsOf(installed)
      : Object.entries({ default: {}, ...(await import(today)) }).map(
          ([name, value]) => `${name} ${typeof value}`,
        );
    expect(exports).toContain('BookClient function');
    expect(exports.filter((name) => !present.includes(name))).toEqual([]);
  });
});
