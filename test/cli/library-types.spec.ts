/** The package's declarations, as a TypeScript program sees them. */
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import ts from 'typescript';

const entry = 'dist/types/apps/cli/src/library.d.ts';

// An install writes the declarations, and a later build removes them.
beforeAll(() => {
  if (!existsSync(entry)) execFileSync(process.execPath, ['scripts/build-types.mjs']);
});

it('exports every type that a signature of its classes and functions names', () => {
  const program = ts.createProgram([entry], {
    lib: ['lib.es2023.d.ts'],
    types: [],
    module: ts.ModuleKind.Preserve,
  });
  const checker = program.getTypeChecker();
  const resolved = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const exported = new Set(
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry))).map(resolved),
  );
  const isOurs = ({ declarations }) => declarations?.[0].getSourceFile().fileName.includes('dist/types/');
  const isHidden = (node) =>
    ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier;

  const named = new Set();
  function visit(node) {
    if (ts.isClassElement(node) && isHidden(node)) return;
    const name = ts.isTypeReferenceNode(node) ? node.typeName : node.qualifier;
    const symbol = name && resolved(checker.getSymbolAtLocation(name));
    if (symbol && isOurs(symbol) && !(symbol.flags & ts.SymbolFlags.TypeParameter)) named.add(symbol);
    // A class's inherited methods are its own to a caller.
    if (ts.isExpressionWithTypeArguments(node) && ts.isClassDeclaration(node.parent.parent)) {
      const base = resolved(checker.getSymbolAtLocation(node.expression));
      if (isOurs(base)) base.declarations.forEach(visit);
    }
    ts.forEachChild(node, visit);
  }
  for (const { declarations } of exported)
    declarations
      .filter(
        (node) =>
          ts.isFunctionDeclaration(node) ||
          (ts.isClassDeclaration(node) && node.members.some((member) => !ts.isPropertyDeclaration(member))),
      )
      .forEach(visit);

  expect([...named].map(({ name }) => name)).toEqual(expect.arrayContaining(['Connection', 'JournalFiles']));
  const missing = [...named].filter((symbol) => !exported.has(symbol));
  expect(
    missing.map(
      ({ name, declarations }) =>
        `${name} of ${declarations[0].getSourceFile().fileName.replace(/.*dist.types./, '')}`,
    ),
  ).toEqual([]);
});
