import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import { defineConfig } from 'eslint/config';
import reactHooks from 'eslint-plugin-react-hooks';
import typescript from 'typescript-eslint';

/** Lowest first. A library may import only those before it. */
const pureLibraries = [
  'text',
  'money',
  'calendar',
  'ledger',
  'records',
  'open-items',
  'tax',
  'parties',
  'stock',
  'orders',
  'payments',
  'invoicing',
  'inbox',
  'expressions',
  'journal',
  'files',
  'bank-files',
  'e-invoices',
  'journal-import',
  'banking',
  'business',
  'reports',
  'dialects',
];
const libraries = [
  ...pureLibraries,
  'printing',
  'client',
  'runtime',
  'sqlite',
  'postgres',
  'event-store',
  'audit',
  'access',
  'read-models',
  'messaging',
  'service-kit',
];
const services = [
  'command',
  'balance-projector',
  'price-projector',
  'document-projector',
  'relay',
  'report',
];

const tag = (project) => `project:${project}`;
const depConstraints = [
  ...libraries.map((library, index) => ({
    sourceTag: tag(library),
    onlyDependOnLibsWithTags: libraries.slice(0, index).map(tag),
    ...(pureLibraries.includes(library) && {
      allowedExternalImports: ['csv-parse*', 'decimal.js', 'diff', 'fflate', 're2js', 'sax', 'string-width'],
    }),
  })),
  ...services.map((service) => ({ sourceTag: tag(service), onlyDependOnLibsWithTags: libraries.map(tag) })),
  { sourceTag: tag('dashboard'), onlyDependOnLibsWithTags: [...pureLibraries, 'client'].map(tag) },
  { sourceTag: tag('cli'), onlyDependOnLibsWithTags: libraries.map(tag) },
];
// An adapter is loaded on demand, while its library's port is not.
const checkDynamicDependenciesExceptions = ['@counterfoil/event-store', '@counterfoil/printing'];
const boundaries = (allow) => ({
  '@nx/enforce-module-boundaries': ['error', { depConstraints, allow, checkDynamicDependenciesExceptions }],
});

export default defineConfig(
  { ignores: ['dist', 'coverage', '.nx', '.demo-data'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: {
      globals: Object.fromEntries(Object.getOwnPropertyNames(globalThis).map((name) => [name, 'readonly'])),
    },
  },
  {
    files: ['{apps,libs/*}/*/src/**/*.{ts,tsx}'],
    ignores: ['**/*.spec.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { '@nx': nx },
    rules: {
      ...boundaries([]),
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
  {
    // Only the command line composes the services.
    files: ['apps/cli/src/**/*.ts'],
    ignores: ['**/*.spec.ts'],
    rules: boundaries(services.map((service) => `@counterfoil/${service}`)),
  },
  {
    files: pureLibraries.map((library) => `libs/*/${library}/src/**/*.ts`),
    ignores: ['**/*.spec.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '^node:(?!path$|crypto$)', message: 'Pure libraries do no I/O.' }] },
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
