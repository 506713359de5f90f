// Generates JSON Schemas from the contract's types, for OpenAPI and AsyncAPI. Does nothing if no source has changed.
import { hash } from 'node:crypto';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';

const script = fileURLToPath(import.meta.url);
const root = join(dirname(script), '..');
const contract = join(root, 'libs/api/contract/src');
const [routesFile, typesFile] = ['routes.ts', 'describe/types.ts'].map((name) => join(contract, name));
const output = join(contract, 'generated/schemas.js');
const require = createRequire(import.meta.url);

const digestOf = (files) =>
  hash(
    'sha256',
    files
      .map((file) => (existsSync(join(root, file)) ? readFileSync(join(root, file), 'utf8') : ''))
      .join('\0'),
  );

/** The output's first line lists what it was made from. */
function isFresh() {
  if (!existsSync(output)) return false;
  const { files, digest } = JSON.parse(readFileSync(output, 'utf8').split('\n', 1)[0].slice('// '.length));
  return digest === digestOf(files);
}

/** By operation id, the declaration of the type in the route's `json<Type>()`. */
function answersIn(checker, exportsOf) {
  const property = (type, name) => {
    const symbol = type.getProperty(name);
    return symbol && checker.getTypeOfSymbol(symbol);
  };
  const routes = checker.getDeclaredTypeOfSymbol(
    exportsOf(routesFile).find(({ name }) => name === 'AnyRoute'),
  );
  const answers = new Map();
  const ids = new Set();
  for (const route of routes.types) {
    const id = property(route, 'id').value;
    if (ids.has(id)) throw new Error(`Two routes have the id ${id}`);
    ids.add(id);
    const answer = property(route, 'answer');
    if (answer === undefined) continue;
    const [type] = checker.getTypeArguments(answer);
    const [declaration] = (type.aliasSymbol ?? type.symbol)?.declarations ?? [];
    if (declaration?.name === undefined || declaration.typeParameters)
      throw new Error(
        `The answer of ${id} needs an exported type with a name of its own and no type parameters`,
      );
    answers.set(id, declaration);
  }
  return answers;
}

/**
 * Only object types with plain names stay apart; the rest are written where they are used. An answer may gain
 * fields in a later version, so none is closed to more.
 */
function published(definitions) {
  const staysApart = (name) =>
    /^\w+$/.test(name) && ['properties', 'anyOf'].some((key) => key in resolved(name));
  const nameIn = ({ $ref }) => decodeURIComponent($ref.slice('#/definitions/'.length));
  const resolved = (name) =>
    definitions[name].$ref ? resolved(nameIn(definitions[name])) : definitions[name];
  const inlined = (name, within) => {
    if (within.includes(name)) throw new Error(`${name} contains itself, so it needs a plain name`);
    return convert(definitions[name], [...within, name]);
  };
  const alternatives = {};
  /** Client generators make a class of each object in a union, so it gets a name: `LogLineBookOpened`. */
  function namedAlternative(schema, index, [owner]) {
    if (schema.properties === undefined) return schema;
    const tag = Object.values(schema.properties).find((field) => typeof field.const === 'string')?.const;
    let name =
      owner + (tag?.replace(/(?:^|\W+)(\w)/g, (_, first) => first.toUpperCase()) ?? `Form${index + 1}`);
    while (name in definitions || name in alternatives) name += 'Form';
    alternatives[name] = schema;
    return { $ref: `#/components/schemas/${name}` };
  }
  function convert(value, within) {
    if (Array.isArray(value)) return value.map((item) => convert(item, within));
    if (typeof value !== 'object' || value === null) return value;
    if (typeof value.$ref === 'string') {
      const name = nameIn(value);
      const target = staysApart(name) ? { $ref: `#/components/schemas/${name}` } : inlined(name, within);
      return { ...target, ...convert({ ...value, $ref: undefined }, within), $ref: target.$ref };
    }
    const kept = Object.entries(value).filter(
      ([key, own]) => !(key === 'additionalProperties' && own === false),
    );
    const schema = Object.fromEntries(kept.map(([key, own]) => [key, convert(own, within)]));
    if (Array.isArray(schema.anyOf))
      schema.anyOf = schema.anyOf.map((own, index) => namedAlternative(own, index, within));
    if (Array.isArray(schema.items)) return { ...schema, items: undefined, prefixItems: schema.items };
    // Every number in an answer is a count, unless it is marked `@format double`: amounts are strings.
    if ([schema.type].flat().includes('number') && schema.format !== 'double')
      schema.type = Array.isArray(schema.type)
        ? schema.type.with(schema.type.indexOf('number'), 'integer')
        : 'integer';
    return schema;
  }
  const schemas = Object.fromEntries(
    Object.keys(definitions)
      .filter((name) => /^\w+$/.test(name))
      .sort()
      .map((name) => [name, inlined(name, [])]),
  );
  return { ...schemas, ...alternatives };
}

/** A parser that only watches. Of two exported types with one name, the generator would silently describe only one. */
function nameClashFinder(ts) {
  const files = new Map();
  const clashes = new Set();
  function supportsNode(node) {
    const isNamed = ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
    if (!isNamed || !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Export)) return false;
    const [name, file] = [node.name.text, relative(root, node.getSourceFile().fileName)];
    if (!files.has(name)) files.set(name, file);
    if (files.get(name) !== file) clashes.add(`${name}, in ${files.get(name)} and ${file}`);
    return false;
  }
  return { supportsNode, clashes };
}

function generate() {
  const {
    createFormatter,
    createParser,
    DEFAULT_CONFIG,
    SchemaGenerator,
    ts,
  } = require('ts-json-schema-generator');
  const program = ts.createProgram([routesFile, typesFile], {
    strict: true,
    experimentalDecorators: true,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.Preserve,
    lib: ['lib.es2023.d.ts'],
    types: [],
  });
  const checker = program.getTypeChecker();
  const exportsOf = (file) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
  const answers = answersIn(checker, exportsOf);
  const others = exportsOf(typesFile).map(
    (symbol) =>
      (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol).declarations[0],
  );
  const config = { ...DEFAULT_CONFIG, sortProps: false, functions: 'fail' };
  const finder = nameClashFinder(ts);
  const generator = new SchemaGenerator(
    program,
    createParser(program, config, (parsers) => parsers.addNodeParser(finder)),
    createFormatter(config),
    config,
  );
  const { definitions } = generator.createSchemaFromNodes([...new Set([...answers.values(), ...others])]);
  if (finder.clashes.size > 0)
    throw new Error(`Two types in the API have one name: ${[...finder.clashes].join('; ')}`);

  const sources = program.getSourceFiles().map(({ fileName }) => fileName);
  const files = [script, ...sources]
    .filter((file) => !file.includes('/node_modules/'))
    .map((file) => relative(root, file));
  const exported = {
    answerTypes: Object.fromEntries([...answers].map(([id, { name }]) => [id, name.text])),
    typeSchemas: published(definitions),
  };
  const lines = Object.entries(exported).map(
    ([name, value]) => `exports.${name} = JSON.parse(${JSON.stringify(JSON.stringify(value))});\n`,
  );
  // By renaming, so that a test that runs beside this never reads half of it.
  writeFileSync(
    `${output}.${process.pid}`,
    `// ${JSON.stringify({ files, digest: digestOf(files) })}\n${lines.join('')}`,
  );
  renameSync(`${output}.${process.pid}`, output);
}

export default function generateSchemas() {
  if (!isFresh()) generate();
}

if (process.argv[1] === script) generateSchemas();
