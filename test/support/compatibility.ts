/**
 * Boils the API's descriptions down to what other programs rely on, and finds what a change would break.
 * A contract maps each place, such as `body.postings[].account`, to its facts, such as `type=string required`.
 */
import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { recordKinds } from '@counterfoil/business';
import { eventVersions } from '@counterfoil/ledger';
import ts from 'typescript';

const lowerBounds = ['minimum', 'minLength', 'minItems'];
const upperBounds = ['maximum', 'maxLength', 'maxItems'];

/** A schema with its references followed. Of alternatives it keeps every field, required only if all have it. */
function flattened(schema, document) {
  const { $ref, allOf = [], anyOf = [], ...own } = schema ?? {};
  const target = $ref
    ?.split('/')
    .slice(1)
    .reduce((inner, name) => inner[name], document);
  const parts = [...(target ? [target] : []), ...allOf].map((part) => flattened(part, document));
  const whole = Object.assign({}, ...parts, own);
  const alternatives = anyOf.map((part) => flattened(part, document));
  const values = alternatives.filter(({ type }) => type !== 'null');
  const types = [...new Set([whole, ...alternatives].flatMap(({ type = [] }) => type))].sort();
  if (types.includes('null') && types.length > 1) whole.nullable = true;
  if (types.length > 0) whole.type = types.filter((type) => type !== 'null' || !whole.nullable).join('|');
  if (values.length < 2) return { ...values[0], ...whole };
  const names = new Set(values.flatMap(({ properties = {} }) => Object.keys(properties)));
  const choices = values.map((value) => value.enum ?? value.const);
  const merged = (name) => {
    const inner = values.flatMap((value) => (typeof value[name] === 'object' ? value[name] : []));
    return inner.length > 0 && { [name]: { anyOf: inner } };
  };
  return {
    ...(values.every(({ format }) => format === values[0].format) && { format: values[0].format }),
    ...(choices.every(Boolean) && { enum: [...new Set(choices.flat())] }),
    ...whole,
    properties: Object.fromEntries(
      [...names].map((name) => [
        name,
        {
          anyOf: values.flatMap(({ properties }) => properties?.[name] ?? []),
          isMerged: true,
          isInMerged: whole.isMerged,
        },
      ]),
    ),
    required: [...names].filter((name) => values.every(({ required }) => required?.includes(name))),
    ...merged('items'),
    ...merged('additionalProperties'),
    // A field that several kinds of event or record share by name may gain a type with a new kind.
    isShared: whole.isMerged && new Set(values.map(({ type, format }) => `${type} ${format}`)).size > 1,
  };
}

/** Names an alternative by its constants, so that a new one in between shifts none of the others. */
function labelOf(schema, document) {
  const { properties = {} } = flattened(schema, document);
  const constantOf = (field) => {
    const { const: only, enum: choices = [only] } = flattened(field, document);
    return choices.length === 1 ? (choices[0] ?? []) : [];
  };
  const kind = flattened(properties.data, document).properties?.kind;
  return [properties.type, properties.kind ?? kind].flatMap(constantOf).join(' ');
}

function placesIn(schema, place, document, isRequired = true, depth = 0) {
  const whole = flattened(schema, document);
  const choices = whole.enum ?? (whole.const === undefined ? undefined : [whole.const]);
  const facts = [
    ...['type', 'format', 'pattern', 'nullable', ...lowerBounds, ...upperBounds].flatMap((name) =>
      whole[name] === undefined ? [] : `${name}=${encodeURI(whole[name])}`,
    ),
    ...(choices ? [`enum=${choices.map(encodeURIComponent).sort()}`] : []),
    ...(isRequired ? ['required'] : []),
    ...(whole.isShared ? ['shared'] : []),
    ...(whole.isInMerged ? ['inShared'] : []),
  ];
  const places = { [place]: facts.join(' ') };
  if (depth > 12) return places;
  const add = (inner, at, required) =>
    Object.assign(places, placesIn(inner, at, document, required, depth + 1));
  for (const [name, inner] of Object.entries(whole.properties ?? {}))
    add(inner, `${place}.${name}`, whole.required?.includes(name) ?? false);
  if (whole.items) add(whole.items, `${place}[]`, false);
  if (typeof whole.additionalProperties === 'object') add(whole.additionalProperties, `${place}.*`, false);
  const labels = (whole.oneOf ?? []).map((inner) => labelOf(inner, document));
  for (const [index, label] of labels.entries()) {
    const isOwn = label !== '' && labels.indexOf(label) === labels.lastIndexOf(label);
    add(whole.oneOf[index], `${place}.(${isOwn ? label : index})`, false);
  }
  return places;
}

/** `takes` is what callers send, and `gives` what they read. */
export function httpContracts(document) {
  const merged = (parts) => Object.assign({}, ...parts);
  return Object.entries(document.paths).flatMap(([path, operations]) =>
    Object.entries(operations).map(([method, { parameters = [], requestBody, responses }]) => ({
      name: `${method.toUpperCase()} ${path}`,
      takes: merged([
        ...parameters.map(({ name, in: where, schema, required = false }) =>
          placesIn(schema, `${where}:${name}`, document, required),
        ),
        ...Object.values(requestBody?.content ?? {})
          .slice(0, 1)
          .map(({ schema }) => placesIn(schema, 'body', document, false)),
      ]),
      gives: merged(
        Object.entries(responses)
          .filter(([status]) => status !== 'default' || path === '/v1/books')
          .flatMap(([status, { content = { none: {} } }]) =>
            Object.entries(content).map(([type, { schema }]) =>
              placesIn(schema, type === 'application/json' ? status : `${status}:${type}`, document),
            ),
          ),
      ),
    })),
  );
}

export function topicContracts(document) {
  return Object.entries(document.channels).flatMap(([topic, { messages }]) =>
    Object.entries(messages)
      .filter(([name]) => !name.endsWith('.binary'))
      .map(([name, { payload }]) => ({
        name: `${topic} ${name}`,
        [topic === 'inbox' ? 'takes' : 'gives']: placesIn(payload, 'message', document),
      })),
  );
}

/** From the types in the source. Stored data is both read back by us and read by others. */
export function storedContracts() {
  const eventsFile = 'libs/accounting/ledger/src/events.ts';
  const features = readdirSync('libs/accounting').map((name) => `libs/accounting/${name}/src/index.ts`);
  const options = {
    strict: true,
    lib: ['lib.es2023.d.ts'],
    types: [],
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
  };
  const program = ts.createProgram([eventsFile, ...features], options);
  const checker = program.getTypeChecker();

  function schemaOf(type, outer = []) {
    const parts = (type.isUnion() ? type.types : [type]).filter(
      ({ flags }) => !(flags & ts.TypeFlags.Undefined),
    );
    const all = (flag) => parts.every(({ flags }) => flags & flag);
    if (all(ts.TypeFlags.StringLiteral)) return { type: 'string', enum: parts.map(({ value }) => value) };
    if (all(ts.TypeFlags.StringLike)) return { type: 'string' };
    if (all(ts.TypeFlags.NumberLike)) return { type: 'number' };
    if (all(ts.TypeFlags.BooleanLike)) return { type: 'boolean' };
    if (outer.includes(type) || all(ts.TypeFlags.Any | ts.TypeFlags.Unknown)) return {};
    const inner = (other) => schemaOf(other, [...outer, type]);
    if (parts.length > 1) return { oneOf: parts.map(inner) };
    const [only] = parts;
    if (only.flags & ts.TypeFlags.Null) return { type: 'null' };
    if (checker.isArrayType(only) || checker.isTupleType(only))
      return { type: 'array', items: inner(only.getNumberIndexType()) };
    const properties = only.getProperties();
    return {
      type: 'object',
      properties: Object.fromEntries(
        properties.map((field) => [field.name, inner(checker.getTypeOfSymbol(field))]),
      ),
      required: properties.filter(({ flags }) => !(flags & ts.SymbolFlags.Optional)).map(({ name }) => name),
      additionalProperties: only.getStringIndexType() && inner(only.getStringIndexType()),
    };
  }

  const exportsOf = (file) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
  const contract = (name, symbol) => ({
    name,
    stores: placesIn(schemaOf(checker.getTypeOfSymbol(symbol)), 'data'),
  });
  const eventData = checker.getDeclaredTypeOfSymbol(
    exportsOf(eventsFile).find(({ name }) => name === 'EventData'),
  );
  // A kind's record is what its `columns` takes.
  const records = recordKinds.map((kind) => {
    const exported = features.flatMap((file) =>
      exportsOf(file).filter(({ name }) => jest.requireActual(resolve(file))[name] === kind),
    )[0];
    if (exported === undefined) throw new Error(`a library must export the kind ${kind.name}`);
    const columns = checker.getTypeOfSymbol(checker.getTypeOfSymbol(exported).getProperty('columns'));
    return contract(
      `record ${kind.name} ${eventVersions.RecordChanged}`,
      columns.getCallSignatures()[0].parameters[0],
    );
  });
  return [
    ...eventData
      .getProperties()
      .map((type) => contract(`event ${type.name} ${eventVersions[type.name]}`, type)),
    ...records,
  ];
}

const factsOf = (text) =>
  Object.fromEntries(text.split(' ').map((fact) => [...fact.split(/=(.*)/), true].slice(0, 2)));

function brokenForSenders(was, is) {
  return [
    ...['type', 'format', 'pattern', 'required'].filter((name) => is[name] && is[name] !== was[name]),
    ...lowerBounds.filter((name) => Number(is[name] ?? -Infinity) > Number(was[name] ?? -Infinity)),
    ...upperBounds.filter((name) => Number(is[name] ?? Infinity) < Number(was[name] ?? Infinity)),
    ...(was.nullable && !is.nullable ? ['nullable'] : []),
    ...(is.enum && !was.enum?.split(',').every((choice) => is.enum.split(',').includes(choice))
      ? ['enum']
      : []),
  ];
}

function brokenForReaders(was, is) {
  const keepsType = is.shared && (was.type ?? '').split('%7C').every((type) => is.type?.includes(type));
  const compared = [...(keepsType ? [] : ['type', 'format']), ...(is.inShared ? [] : ['required'])];
  return [
    ...compared.filter((name) => was[name] && is[name] !== was[name]),
    ...(is.nullable && !was.nullable ? ['nullable'] : []),
  ];
}

export function breakingChanges(before, after) {
  return before.flatMap(({ name, ...sides }) => {
    const current = after.find((contract) => contract.name === name);
    if (current === undefined) return `${name} is gone`;
    return Object.entries(sides).flatMap(([side, places]) => {
      const now = current[side] ?? {};
      const changed = Object.entries(places).flatMap(([place, text]) => {
        if (!(place in now)) return `${place} is gone`;
        const [was, is] = [factsOf(text), factsOf(now[place])];
        const broken = [
          ...(side === 'gives' ? [] : brokenForSenders(was, is)),
          ...(side === 'takes' ? [] : brokenForReaders(was, is)),
        ];
        return [...new Set(broken)].map((fact) => `${place} has another "${fact}"`);
      });
      // A required field inside something new and optional asks nothing of old senders.
      const isInOld = (place) =>
        !place.includes('.') || /^body\.[^.]*$/.test(place) || place.replace(/\.[^.]*$/, '') in places;
      const demanded = Object.keys(side === 'gives' ? {} : now).filter(
        (place) => !(place in places) && factsOf(now[place]).required && isInOld(place),
      );
      return [...changed, ...demanded.map((place) => `${place} is new and required`)].map(
        (fault) => `${name}: ${fault}`,
      );
    });
  });
}
