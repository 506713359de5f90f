// Builds the dashboard into dist/dashboard. Vite is slow beside the rest of the build, so its output is kept and
// used again until a file that went into it changes.
import { createHash } from 'node:crypto';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, join, relative, resolve } from 'node:path';

const root = import.meta.dirname;
const workspace = resolve(root, '../..');
const cache = join(workspace, 'node_modules/.cache/counterfoil-dashboard');
const [built, record] = [join(cache, 'files'), join(cache, 'record.json')];
const isLibrary = (path) => relative(workspace, path).replaceAll('\\', '/').startsWith('libs/');

export async function buildDashboard() {
  if (process.env.COUNTERFOIL_SKIP_DASHBOARD) return;
  const last = existsSync(record) ? JSON.parse(readFileSync(record, 'utf8')) : undefined;
  if (last === undefined || last.digest !== digestOf(last.libraryFiles)) {
    rmSync(record, { force: true });
    const libraryFiles = await bundle();
    writeFileSync(record, JSON.stringify({ libraryFiles, digest: digestOf(libraryFiles) }));
  }
  const target = join(workspace, 'dist/dashboard');
  rmSync(target, { recursive: true, force: true });
  cpSync(built, target, { recursive: true });
}

function digestOf(libraryFiles) {
  const own = readdirSync(root, { recursive: true }).map((path) => relative(workspace, join(root, path)));
  const digest = createHash('sha256');
  for (const name of ['package-lock.json', ...own.sort(), ...libraryFiles]) {
    const path = join(workspace, name);
    if (statSync(path, { throwIfNoEntry: false })?.isFile()) digest.update(name).update(readFileSync(path));
  }
  return digest.digest('hex');
}

/** Returns the files of the workspace's libraries that the result depends on. */
async function bundle() {
  const [{ build }, { default: react }] = await Promise.all([import('vite'), import('@vitejs/plugin-react')]);
  // Vite follows NODE_ENV, which a test runner sets, and would bundle React's development build.
  process.env.NODE_ENV = 'production';
  const { output } = await build({
    root,
    configFile: false,
    logLevel: 'warn',
    plugins: [react()],
    build: {
      outDir: built,
      emptyOutDir: true,
      target: 'es2022',
      // The content security policy allows no data: addresses.
      assetsInlineLimit: 0,
      reportCompressedSize: false,
      license: { fileName: 'licenses.md' },
      chunkSizeWarningLimit: 700,
      rollupOptions: { treeshake: { moduleSideEffects: (id) => !isLibrary(id) } },
    },
  });
  const bundled = output.flatMap((chunk) => chunk.moduleIds ?? []).filter(isLibrary);
  const indexes = readdirSync(join(workspace, 'libs'), { recursive: true })
    .map((path) => join('libs', path))
    .filter((path) => basename(path) === 'index.ts');
  return [...bundled.map((path) => relative(workspace, path)), ...indexes].sort();
}
