// An esbuild plugin that leaves out the library files whose exports a bundle does not use.
//
// `"sideEffects": false` would do this, but unsafely. esbuild initialises a file lazily if an `import()` can reach
// it, and when it drops an `export *` of such a file it drops the initialisation too: the file's constants are then
// undefined. So this marks a file as free of side effects only if it is neither lazy nor re-exports another.
import { readFileSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';

const reExports = (file) => /^export (\*|\{[^}]*\} from)/m.test(readFileSync(file, 'utf8'));

function lazyFilesOf(inputs) {
  const importsOf = (file) => inputs[file].imports.filter(({ external }) => !external);
  const lazy = new Set(
    Object.keys(inputs)
      .flatMap(importsOf)
      .filter(({ kind }) => kind !== 'import-statement')
      .map(({ path }) => path),
  );
  for (const file of lazy) for (const { path } of importsOf(file)) lazy.add(path);
  return lazy;
}

export const dropUnusedFiles = {
  name: 'drop-unused-files',
  async setup({ esbuild, initialOptions, onResolve }) {
    const plugins = initialOptions.plugins.filter((plugin) => plugin !== dropUnusedFiles);
    const { metafile } = await esbuild.build({ ...initialOptions, plugins, write: false, metafile: true });
    const lazy = lazyFilesOf(metafile.inputs);
    const droppable = new Set(
      Object.keys(metafile.inputs).filter(
        (file) => file.startsWith('libs/') && !lazy.has(file) && !reExports(file),
      ),
    );
    onResolve({ filter: /./ }, ({ importer, path }) => {
      const { imports = [] } = metafile.inputs[relative('.', importer).replaceAll(sep, '/')] ?? {};
      const file = imports.find(({ original }) => original === path)?.path;
      return droppable.has(file) ? { path: resolve(file), sideEffects: false } : undefined;
    });
  },
};
