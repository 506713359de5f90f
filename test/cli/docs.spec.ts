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

const proseOf = (page) => readFileSync(page, 'utf8').replace(/^```.*?^```$/gms, '');
const linksOf = (page) =>
  [...proseOf(page).matchAll(/\]\(([\w./-]+\.md)?(#[^)]+)?\)/g)].map(
    ([, file, anchor = '']) => (file ? join(page, '..', file) : page) + anchor,
  );
/** As GitHub makes them from headings. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(
    ([, heading]) =>
      `${page}#${heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-')}`,
  );

it('links only to pages and headings that exist', () => {
  const targets = [...pages, ...pages.flatMap(anchorsOf)];
  const links = pages.flatMap((page) => linksOf(page).map((link) => ({ page, link })));
  expect(links.length).toBeGreaterThan(0);
  expect(links.filter(({ link }) => !targets.includes(link))).toEqual([]);
});

it('leads from the README to every page of the docs', () => {
  const linked = linksOf('README.md');
  expect(pages.filter((page) => page.startsWith('docs/') && !linked.includes(page))).toEqual([]);
});
