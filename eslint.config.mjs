import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { builtinModules } from 'node:module';
import { join } from 'node:path';
import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import { defineConfig, includeIgnoreFile } from 'eslint/config';
import reactHooks from 'eslint-plugin-react-hooks';
import typescript from 'typescript-eslint';

const pureLayers = ['core', 'accounting', 'plaintext'];
const libraryLayers = [...pureLayers, 'formats', 'api', 'platform'];
/** What each layer may import. A library's layer is its folder in libs/. */
const layers = {
  core: ['core'],
  // Peers: a journal holds the ledger's entries, and reports read journals and their query languages.
  accounting: pureLayers,
  plaintext: pureLayers,
  formats: [...pureLayers, 'formats'],
  api: [...pureLayers, 'formats', 'api'],
  platform: libraryLayers,
  apps: libraryLayers,
};
/** Packages that only compute. */
const purePackages = [
  'canonicalize',
  'csv-parse*',
  'decimal.js',
  'diff',
  'fflate',
  're2js',
  'sax',
  'string-width',
];
const packages = {
  ...Object.fromEntries(pureLayers.map((layer) => [layer, purePackages])),
  formats: [
    ...purePackages,
    '@cantoo/pdf-lib',
    '@e965/xlsx',
    'csv-stringify*',
    'htmlparser2',
    'pdfkit',
    'fontkit',
    'bidi-js',
    'linebreak',
    'pngjs',
    'fast-xml-parser',
    'dejavu-fonts-ttf*',
    'write-excel-file*',
  ],
};

const at = (...parts) => join(import.meta.dirname, ...parts);
const manifestsIn = (folder) =>
  readdirSync(at(folder))
    .map((name) => at(folder, name, 'package.json'))
    .filter(existsSync)
    .map((path) => JSON.parse(readFileSync(path, 'utf8')));
const importsOf = ({ name }) => `^${name}(/|$)`;
const appsExcept = (...names) =>
  manifestsIn('apps')
    .filter(({ name }) => !names.includes(name.replace('@counterfoil/', '')))
    .map(importsOf);
// A library with several entry points has adapters that are loaded on demand, while its port is not.
const checkDynamicDependenciesExceptions = libraryLayers
  .flatMap((layer) => manifestsIn(`libs/${layer}`))
  .filter(({ exports }) => exports)
  .map(importsOf);

const tag = (layer) => `layer:${layer}`;
/** Nx's rule also refuses circles between projects, paths into another project, and any app not in `allow`. */
function boundaries({ allow = [], ...narrowed } = {}) {
  const depConstraints = Object.entries({ ...layers, ...narrowed }).map(([layer, imported]) => ({
    sourceTag: tag(layer),
    onlyDependOnLibsWithTags: imported.map(tag),
    ...(layer in packages && { allowedExternalImports: packages[layer] }),
  }));
  return {
    '@nx/enforce-module-boundaries': ['error', { depConstraints, allow, checkDynamicDependenciesExceptions }],
  };
}
const sourceOf = (...projects) => ({
  files: projects.map((project) => `${project}/src/**/*.{ts,tsx}`),
  ignores: ['**/*.spec.ts'],
});

export default defineConfig(
  includeIgnoreFile(at('.gitignore')),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: {
      globals: Object.fromEntries(Object.getOwnPropertyNames(globalThis).map((name) => [name, 'readonly'])),
    },
  },
  {
    ...sourceOf('apps/*', 'libs/*/*'),
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { '@nx': nx },
    rules: {
      ...boundaries(),
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
      eqeqeq: 'error',
    },
  },
  {
    files: ['apps/dashboard/src/**/*.{ts,tsx}'],
    plugins: { 'react-hooks': reactHooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
  { ...sourceOf('apps/dashboard'), rules: boundaries({ apps: [...pureLayers, 'api'] }) },
  { ...sourceOf('apps/server'), rules: boundaries({ allow: appsExcept('server', 'cli', 'dashboard') }) },
  { ...sourceOf('apps/cli'), rules: boundaries({ allow: appsExcept('cli', 'dashboard') }) },
  {
    ...sourceOf('libs/api/contract'),
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: 'PropertyDefinition[decorators.length=0][value=null][declare=false]',
          message: 'Without a decorator such as @NameField, requests that send this field are refused.',
        },
      ],
    },
  },
  {
    // Formats are held to this too: they are handed bytes, and return bytes.
    ...sourceOf(...[...pureLayers, 'formats'].map((layer) => `libs/${layer}/*`)),
    rules: {
      'no-restricted-imports': [
        'error',
        {
          paths: builtinModules,
          patterns: [
            { regex: '^node:(?!(path|crypto|stream/consumers)$)', message: 'Pure libraries do no I/O.' },
          ],
        },
      ],
      'no-restricted-globals': ['error', 'process', 'fetch', 'performance', 'setTimeout', 'setInterval'],
      'no-restricted-properties': [
        'error',
        { object: 'Date', property: 'now' },
        { object: 'Math', property: 'random' },
      ],
      'no-restricted-syntax': [
        'error',
        {
          selector: 'NewExpression[callee.name="Date"][arguments.length=0]',
          message: 'Pure libraries are told the time.',
        },
      ],
    },
  },
);
