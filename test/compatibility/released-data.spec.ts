/** Today's server opens the data folder that each release left after its recording, and is sent its requests again. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { useServer } from '../support/server';
import { eventually } from '../support/waiting';
import { fixedTime, readLines, releases, releasesFolder } from './release/exchanges';
import { corrected, correctionsOf, finalReads, keyedWrites, replay } from './release/replay';

describe.each(releases())('the data of release %s', (release) => {
  beforeAll(() => {
    const files = unzipSync(readFileSync(join(releasesFolder, release, 'data.zip')));
    for (const [name, bytes] of Object.entries(files)) writeFileSync(join(server.folder, name), bytes);
  });
  const server = useServer({ now: () => new Date(fixedTime) });
  const exchanges = corrected(readLines(release, 'answers.jsonl'), correctionsOf(release, 'stored'));
  const writes = keyedWrites(exchanges);
  const books = [...new Set(writes.map(({ request }) => request.path.split('/')[3]))];

  async function lastPositions() {
    const positions = {};
    for (const book of books)
      positions[book] = (
        await eventually(() => server.book(book).balance({ minPosition: 'latest' }))
      ).position;
    return positions;
  }

  it('answers each keyed write as the first time, and posts nothing twice', async () => {
    const before = await lastPositions();
    expect(writes.length).toBeGreaterThan(250);
    expect(await replay(server, writes)).toEqual([]);
    expect(await lastPositions()).toEqual(before);
  });

  it('gives the same reports, to the tokens and cursors that the release handed out', async () => {
    await lastPositions();
    const reads = finalReads(exchanges);
    expect(reads.filter(({ request }) => request.path.includes('cursor=')).length).toBeGreaterThan(10);
    expect(await replay(server, reads)).toEqual([]);
  });
});
