import canonicalize from 'canonicalize';
import fc from 'fast-check';
import { canonicalJson } from '../src/canonical';

const names = fc.oneof(
  { weight: 20, arbitrary: fc.stringMatching(/^[a-cA-C_é€😀\ufb33]{1,3}$/u) },
  fc.constantFrom('9', '10', '', '__proto__', 'toJSON', '"'),
);
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(fc.string({ unit: 'binary' }), fc.double({ noNaN: true, noDefaultInfinity: true })),
    fc.constantFrom(null, undefined, true, '\ud800', new Date(0)),
    fc.array(tie('value'), { maxLength: 4 }),
    fc.dictionary(fc.stringMatching(/^[a-zA-Z]{1,3}$/), fc.option(fc.nat(), { nil: undefined }), {
      minKeys: 41,
    }),
    fc.array(fc.tuple(names, tie('value'))).map(Object.fromEntries),
  ),
}));

it('spells any value as the RFC 8785 library does', () => {
  fc.assert(
    fc.property(value, (data) => expect(canonicalJson({ data })).toBe(canonicalize({ data }))),
    { seed: 1, numRuns: 1_000 },
  );
});

it('refuses a number that JSON cannot hold', () => {
  expect(() => canonicalJson({ data: [JSON.parse('1e999')] })).toThrow('Infinity');
});
