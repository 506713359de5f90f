// Tells Nx what the folders mean, so that a new project needs only its package.json and a new suite only a spec.
// The inputs named here are defined in nx.json.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Suites that need a browser, servers or public cases, none of which Nx can hash. */
const endToEndSuites = ['cluster', 'conformance', 'dashboard', 'failover'];
const wholeProduct = { input: 'production', projects: 'tag:product' };

const cached = (command, inputs) => ({
  command,
  inputs,
  cache: true,
  outputs: [],
  dependsOn: ['workspace:generate'],
});
const lint = (root) => cached(`eslint ${root} --max-warnings 0`, ['default', '^production', 'linting']);
const test = (root, inputs) => cached(`jest ${root}/ --passWithNoTests`, ['^production', ...inputs]);

function sourceProject(root, usesTestSupport) {
  const [top, layer] = root.split('/');
  return {
    projectType: top === 'apps' ? 'application' : 'library',
    tags: ['product', `layer:${top === 'apps' ? 'apps' : layer}`],
    targets: {
      // Projects import each other's source and are bundled together, so they share one build.
      build: { executor: 'nx:noop', dependsOn: ['workspace:build'] },
      lint: lint(root),
      typecheck: cached(`node scripts/nx/typecheck.mjs ${root}`, ['production', '^production']),
      test: test(root, ['default', 'testing', ...(usesTestSupport ? ['testSupport', wholeProduct] : [])]),
    },
  };
}

function suiteProject(root) {
  const name = root.split('/')[1];
  const dependsOn = ['workspace:build'];
  return {
    name: `test-${name}`,
    projectType: 'application',
    tags: ['suite'],
    implicitDependencies: ['tag:product'],
    targets: {
      lint: lint(root),
      ...(endToEndSuites.includes(name)
        ? { e2e: { command: `npm run test:${name}`, inputs: ['suite'], dependsOn, parallelism: false } }
        : { test: { ...test(root, ['suite']), dependsOn } }),
    },
  };
}

/** The package as a whole, and the files that belong to no other project. */
function workspaceProject({ suites, supportUsers, generates }) {
  const ignored = ['apps', 'libs', ...suites].map((root) => `--ignore-pattern ${root}`);
  return {
    name: 'workspace',
    projectType: 'application',
    implicitDependencies: ['tag:product'],
    targets: {
      generate: generates ? { command: 'node scripts/generate.mjs' } : { executor: 'nx:noop' },
      build: {
        command: 'npm run build',
        cache: true,
        inputs: ['default', '^production', '{workspaceRoot}/package.json'],
        outputs: ['{workspaceRoot}/dist'],
        // The build generates too, and must not rewrite a file while another task does.
        dependsOn: ['generate'],
      },
      lint: cached(`oxlint && eslint . ${ignored.join(' ')} --max-warnings 0`, [
        'default',
        '^default',
        'linting',
        '{workspaceRoot}/test/**/*',
        '{workspaceRoot}/*.mjs',
      ]),
      // test/support imports from anywhere, so any change may affect a spec that uses it. As edges of the
      // graph those imports would be circles; this target, which every change affects, stands in for them.
      test: {
        executor: 'nx:noop',
        dependsOn: supportUsers.length > 0 ? [{ projects: supportUsers, target: 'test' }] : [],
      },
    },
  };
}

export const createNodes = [
  '{apps/*/package.json,libs/*/*/package.json,{apps,libs,test}/**/*.{ts,tsx},scripts/nx/plugin.mjs}',
  (files, _options, { workspaceRoot }) => {
    const read = (file) => readFileSync(join(workspaceRoot, file), 'utf8');
    const projects = [];
    const supportUsers = [];
    for (const manifest of files.filter((file) => file.endsWith('/package.json'))) {
      const root = manifest.replace('/package.json', '');
      const usesTestSupport = files.some(
        (file) => file.startsWith(`${root}/`) && /\btest\/(support|fixtures)\//.test(read(file)),
      );
      if (usesTestSupport) supportUsers.push(JSON.parse(read(manifest)).name);
      projects.push([manifest, root, sourceProject(root, usesTestSupport)]);
    }

    const suites = new Map(
      files
        .filter((file) => /^test\/(?!support\/|fixtures\/).+\/.+\.spec\.ts$/.test(file))
        .map((spec) => [spec.split('/', 2).join('/'), spec]),
    );
    for (const [root, spec] of suites) projects.push([spec, root, suiteProject(root)]);

    const generates = existsSync(join(workspaceRoot, 'scripts/generate.mjs'));
    const workspace = workspaceProject({ suites: suites.keys(), supportUsers, generates });
    projects.push(['scripts/nx/plugin.mjs', 'scripts', workspace]);
    return projects.map(([file, root, project]) => [file, { projects: { [root]: project } }]);
  },
];
