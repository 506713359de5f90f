/** The lint rule is silently skipped without Nx's project graph, so this shows that it bites. */
import { spawnSync } from 'node:child_process';

const npx = (args, input?) => spawnSync('npx', args, { input, encoding: 'utf8' }).stdout;

beforeAll(() => npx(['nx', 'show', 'projects']));

it.each([
  ['libs/core/money/src/sum.ts', ['@counterfoil/client', '@nestjs/common', 'node:fs']],
  ['apps/report/src/csv.ts', ['@counterfoil/command']],
])('%s may not import %j', (file, names) => {
  const source = names.map((name, index) => `export * as imported${index} from '${name}';\n`).join('');
  const [{ messages }] = JSON.parse(
    npx(['eslint', '--format', 'json', '--stdin', '--stdin-filename', file], source),
  );
  const refused = messages.filter(({ ruleId }) => /module-boundaries|restricted-imports/.test(ruleId));
  expect(new Set(refused.map(({ line }) => names[line - 1]))).toEqual(new Set(names));
});
