// Checks the source of one project, with the nearest tsconfig.json. What it imports is read but not checked again.
import { dirname, resolve, sep } from 'node:path';
import ts from 'typescript';

const root = resolve(process.argv[2]);
const isOwn = (path) => resolve(path).startsWith(root + sep);

const configPath = ts.findConfigFile(root, ts.sys.fileExists);
const { config, error } = ts.readConfigFile(configPath, ts.sys.readFile);
const { options, fileNames, errors } = ts.parseJsonConfigFileContent(config, ts.sys, dirname(configPath));
const ownFiles = fileNames.filter(isOwn);
if (ownFiles.length === 0) throw new Error(`${configPath} includes no file in ${root}`);

const program = ts.createProgram(
  [...ownFiles, ...fileNames.filter((path) => path.endsWith('.d.ts'))],
  options,
);
const diagnostics = [
  ...(error ? [error] : errors),
  ...program.getOptionsDiagnostics(),
  ...program
    .getSourceFiles()
    .filter((file) => isOwn(file.fileName))
    .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]),
];
process.stdout.write(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
process.exitCode = diagnostics.length > 0 ? 1 : 0;
