/**
 * Whether today's types can be used wherever a release's were. The compiler's own test of assignment will not do: it
 * passes a renamed optional field and a narrowed argument of a method, and fails every class with a private member.
 */
import ts from 'typescript';

/** `out`: the library gives the value, so it may gain fields. `in`: the program gives it, so more may be accepted. */
type Direction = 'in' | 'out';
const opposite = { in: 'out', out: 'in' } as const;

const { Any, Unknown, Object: ObjectFlag, Intersection, StringLiteral, TypeVariable } = ts.TypeFlags;
const membersOf = (type: ts.Type): ts.Type[] => (type.isUnion() ? type.types : [type]);
const isObject = (type: ts.Type): boolean => (type.flags & (ObjectFlag | Intersection)) !== 0;
const isOptional = (symbol: ts.Symbol): boolean => (symbol.flags & ts.SymbolFlags.Optional) !== 0;
/** The packed declarations leave these out. */
const isInternal = (node?: ts.Declaration): boolean =>
  node !== undefined && ts.getJSDocTags(node).some(({ tagName }) => tagName.text === 'internal');
const isPublic = ({ valueDeclaration: node, name }: ts.Symbol): boolean =>
  !/^(#|prototype$)/.test(name) &&
  !isInternal(node) &&
  !(node && ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier);

/** Each pair is the entry file of a release's declarations and that of today's. Gives the breaks of each pair. */
export function typeBreaks(pairs: [released: string, today: string][]): string[][] {
  const program = ts.createProgram(pairs.flat(), {
    ...{
      strict: true,
      noEmit: true,
      types: [],
      experimentalDecorators: true,
      lib: ['lib.es2023.d.ts', 'lib.dom.d.ts'],
    },
    ...{ module: ts.ModuleKind.Preserve, moduleResolution: ts.ModuleResolutionKind.Bundler },
  });
  return pairs.map(([released, today]) => new Comparison(program).ofModules(released, today));
}

class Comparison {
  private readonly checker: ts.TypeChecker;
  private readonly results = { in: new Map(), out: new Map() };
  /** The types that functions take and never give. */
  private onlyTaken = new Set<ts.Type>();

  constructor(private readonly program: ts.Program) {
    this.checker = program.getTypeChecker();
  }

  ofModules(releasedFile: string, todayFile: string): string[] {
    const { checker } = this;
    const [released, today] = [this.exportsOf(releasedFile), this.exportsOf(todayFile)];
    const compareAll = (meaning: ts.SymbolFlags, compare: (old: ts.Symbol, now: ts.Symbol) => string[]) =>
      [...released]
        .filter(([, old]) => old.flags & meaning)
        .flatMap(([name, old]) =>
          (today.get(name)?.flags & meaning ? compare(old, today.get(name)) : [' is gone']).map(
            (found) => name + found,
          ),
        );
    const ofValues = compareAll(ts.SymbolFlags.Value, (old, now) =>
      this.compare(checker.getTypeOfSymbol(old), checker.getTypeOfSymbol(now), 'out'),
    );
    // A named type is held to the directions in which the functions and classes were found to pass it.
    const passed = { in: new Set(this.results.in.keys()), out: new Set(this.results.out.keys()) };
    this.onlyTaken = new Set([...passed.in].filter((type) => isObject(type) && !passed.out.has(type)));
    const ofTypes = compareAll(ts.SymbolFlags.Type, (...symbols) => {
      const [old, now] = symbols.map((symbol) => checker.getDeclaredTypeOfSymbol(symbol));
      const directions = (['in', 'out'] as const).filter((direction) => passed[direction].has(old));
      return (directions.length > 0 ? directions : (['out'] as const)).flatMap((one) =>
        this.compare(old, now, one),
      );
    });
    return [...new Set([...ofValues, ...ofTypes])];
  }

  private exportsOf(file: string): Map<string, ts.Symbol> {
    const { checker, program } = this;
    const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
    return new Map(
      symbols.map((symbol) => [
        symbol.name,
        symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
      ]),
    );
  }

  /** Each break is the rest of a path, then what is wrong there. */
  private compare(old: ts.Type, now: ts.Type, given: Direction): string[] {
    // Instances come from the library's own constructors, even where a program hands them back.
    const direction = old.isClass() ? 'out' : this.onlyTaken.has(old) ? 'in' : given;
    const known = this.results[direction].get(old) ?? new Map();
    this.results[direction].set(old, known);
    if (!known.has(now)) {
      // A type that holds itself is taken to fit while it is being compared.
      known.set(now, []);
      known.set(now, this.compareAnew(old, now, direction));
    }
    return known.get(now);
  }

  private compareAnew(old: ts.Type, now: ts.Type, direction: Direction): string[] {
    const target = direction === 'in' ? now : old;
    if (old === now || target.flags & (Any | Unknown)) return [];
    // What depends on a type argument can be compared only where a caller gives one.
    if (old.flags & TypeVariable && now.flags & TypeVariable) return [];
    if (old.isUnion() || now.isUnion()) return this.compareUnions(old, now, direction);
    if (!isObject(old) || !isObject(now)) return this.assign(old, now, direction);
    const [oldItems, nowItems] = [this.itemsOf(old), this.itemsOf(now)];
    const areLists = [old, now].every((type) => this.checker.isArrayType(type));
    if (oldItems && nowItems?.length === oldItems.length && (areLists || old.symbol === now.symbol))
      return oldItems.flatMap((item, index) => this.compare(item, nowItems[index], direction));
    if (oldItems || nowItems) return this.assign(old, now, direction);
    return [...this.compareFields(old, now, direction), ...this.compareCalls(old, now, direction)];
  }

  /** The type arguments of a type that is not the package's own, such as a list or a promise. */
  private itemsOf(type: ts.Type): readonly ts.Type[] | undefined {
    const { checker, program } = this;
    const file = type.symbol?.declarations?.[0]?.getSourceFile();
    const isForeign =
      file && program.isSourceFileDefaultLibrary(file) && type.symbol.flags & ts.SymbolFlags.Interface;
    return isForeign || checker.isTupleType(type)
      ? checker.getTypeArguments(type as ts.TypeReference)
      : undefined;
  }

  private assign(old: ts.Type, now: ts.Type, direction: Direction): string[] {
    const fits =
      direction === 'in'
        ? this.checker.isTypeAssignableTo(old, now)
        : this.checker.isTypeAssignableTo(now, old);
    return fits ? [] : this.changed(old, now);
  }

  private changed(old: ts.Type, now: ts.Type): string[] {
    return [` was ${this.checker.typeToString(old)} and is ${this.checker.typeToString(now)}`];
  }

  /** In a result, a choice of words or of kinds of object may grow, but it may not lose one. */
  private compareUnions(old: ts.Type, now: ts.Type, direction: Direction): string[] {
    const [olds, nows] = [membersOf(old), membersOf(now)];
    const closest = (
      one: ts.Type,
      candidates: ts.Type[],
      compare: (other: ts.Type) => string[],
    ): string[] => {
      if (candidates.includes(one)) return [];
      let fewest: string[] | undefined;
      for (const other of candidates) {
        const breaks = compare(other);
        if (breaks.length === 0) return [];
        if (isObject(other) && breaks.length < (fewest?.length ?? Infinity)) fewest = breaks;
      }
      return fewest ?? this.changed(old, now);
    };
    const breaksOf = (one: ts.Type) => closest(one, nows, (other) => this.compare(one, other, direction));
    if (direction === 'in') return olds.flatMap(breaksOf);
    const isWord = (type: ts.Type): boolean => (type.flags & StringLiteral) !== 0;
    const choices = [isWord, isObject].filter((is) => olds.filter(is).length > 1);
    const isChoice = (type: ts.Type): boolean => choices.some((is) => is(type));
    return [
      ...olds.filter(isChoice).flatMap(breaksOf),
      ...nows
        .filter((one) => !isChoice(one))
        .flatMap((one) => closest(one, olds, (other) => this.compare(other, one, direction))),
    ];
  }

  private compareFields(old: ts.Type, now: ts.Type, direction: Direction): string[] {
    const { checker } = this;
    const fieldsOf = (type: ts.Type) =>
      new Map(
        checker
          .getPropertiesOfType(type)
          .filter(isPublic)
          .map((field) => [field.name, field]),
      );
    const [olds, nows] = [fieldsOf(old), fieldsOf(now)];
    const [oldValues, nowValues] = [old.getStringIndexType(), now.getStringIndexType()];
    const under = (name: string, breaks: string[]): string[] => breaks.map((found) => `.${name}${found}`);
    const breaks = [...olds].flatMap(([name, field]) => {
      const kept = nows.get(name);
      if (!kept && !(nowValues && direction === 'in')) return [`.${name} is gone`];
      if (kept && isOptional(field) !== isOptional(kept) && isOptional(direction === 'in' ? field : kept))
        return [`.${name} is now ${direction === 'in' ? 'required' : 'optional'}`];
      return under(
        name,
        this.compare(
          checker.getTypeOfSymbol(field),
          kept ? checker.getTypeOfSymbol(kept) : nowValues,
          direction,
        ),
      );
    });
    if (direction === 'in')
      for (const [name, field] of nows)
        if (!olds.has(name) && !isOptional(field)) breaks.push(`.${name} is new and required`);
    if (oldValues)
      breaks.push(
        ...(nowValues
          ? under('*', this.compare(oldValues, nowValues, direction))
          : [' no longer has keys of any name']),
      );
    return breaks;
  }

  private compareCalls(old: ts.Type, now: ts.Type, direction: Direction): string[] {
    return [ts.SignatureKind.Call, ts.SignatureKind.Construct].flatMap((kind) => {
      const overloads = this.checker.getSignaturesOfType(now, kind);
      return this.checker.getSignaturesOfType(old, kind).flatMap((signature) => {
        // Only the compiler can infer the type arguments of a function that has become generic.
        const attempts = overloads.map((other) =>
          other.typeParameters && !signature.typeParameters
            ? this.assign(old, now, direction)
            : this.compareSignatures(signature, other, direction),
        );
        return attempts.sort((a, b) => a.length - b.length)[0] ?? [' can no longer be called'];
      });
    });
  }

  private compareSignatures(old: ts.Signature, now: ts.Signature, direction: Direction): string[] {
    const { checker } = this;
    const neededBy = ({ parameters }: ts.Signature): number =>
      parameters.filter(
        ({ valueDeclaration: node }) => !node.dotDotDotToken && !checker.isOptionalParameter(node),
      ).length;
    const breaks = old.parameters.flatMap(({ name }, index) => {
      if (index >= now.parameters.length) return [`(${name}) is gone`];
      const [oldType, nowType] = [old, now].map((signature) => signature.getTypeParameterAtPosition(index));
      return this.compare(oldType, nowType, opposite[direction]).map((found) => `(${name})${found}`);
    });
    if (direction === 'out' && neededBy(now) > neededBy(old) && !isInternal(now.declaration))
      breaks.push(' needs more arguments');
    const isIgnored = direction === 'out' && old.getReturnType().flags & ts.TypeFlags.Void;
    const ofResult = isIgnored ? [] : this.compare(old.getReturnType(), now.getReturnType(), direction);
    return [...breaks, ...ofResult.map((found) => `()${found}`)];
  }
}
