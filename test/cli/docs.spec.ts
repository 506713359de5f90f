import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pages, pagesWith, runExamples } from '../support/examples';
import { useProgram } from '../support/program';

const { serve, launch } = useProgram();

let url;
beforeAll(async () => void ({ url } = await serve(['--demo'], { COUNTERFOIL_ADMIN_TOKEN: 'secret' })));

it.each(pagesWith('console'))('%s', (page) =>
  runExamples(page, 'console', launch, { COUNTERFOIL_URL: url, COUNTERFOIL_TOKEN: 'secret' }),
);

it('links only to pages that exist', () => {
  const links = pages.flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/\]\(([\w/-]+\.md)/g)].map(([, link]) => join(page, '..', link)),
  );
  expect(links.length).toBeGreaterThan(0);
  expect(links.filter((link) => !pages.includes(link))).toEqual([]);
});
