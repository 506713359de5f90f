/**
 * Random invoices and credit notes of ours, held to outside judges: EN 16931's own Schematron rules under Saxon-HE,
 * the XSDs, and Python's `factur-x`. Needs Java, Maven and Python, with their registries. `SEED` and `INVOICES` vary it.
 */
import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { isZero, subtract, tidy } from '@counterfoil/money';
import { sum } from '@counterfoil/records';
import { balancesOf, tradingBook } from '../support/business';
import { randomFrom } from '../support/random';
import { scratchFolder } from '../support/scratch';
import { buyer, pngUrl, seller } from '../support/seller';
import { useServer } from '../support/server';

const [seed, invoiceCount] = [Number(process.env.SEED ?? 1), Number(process.env.INVOICES ?? 40)];
const { below, chance, pick } = randomFrom(seed);
const server = useServer();
const folder = scratchFolder();
const run = async (command, ...args) =>
  (await promisify(execFile)(command, args, { cwd: folder, maxBuffer: 2 ** 28 })).stdout;

const syntaxes = ['ubl', 'cii'];
const date = '2025-03-10';
const rates = { USD: '0.9173', JPY: '0.006119' };
const taxCodes = {
  full: { rates: [{ percent: '19' }] },
  alsoFull: { rates: [{ percent: '19.00' }] },
  reduced: { rates: [{ percent: '5.5' }] },
  onPayment: { rates: [{ percent: '20' }], point: 'payment' },
  low: { rates: [{ percent: '7' }] },
  canary: { rates: [{ percent: '7' }], category: 'L' },
  ceuta: { rates: [{ percent: '4' }], category: 'M' },
  zero: { treatment: 'zero-rated' },
  exempt: { treatment: 'exempt' },
  medical: { treatment: 'exempt', exemptionReason: 'Medical care' },
  reverse: { treatment: 'reverse-charge', rates: [{ percent: '19' }] },
  union: { treatment: 'zero-rated', category: 'K' },
  exported: { treatment: 'zero-rated', category: 'G' },
  outside: { treatment: 'exempt', category: 'O' },
};
const texts = ['Work', 'Nuts & <bolts> "M6" &amp;', 'Ψωμί', '#123# ]]> on', "l'été"];
const decimal = (most, places) =>
  `${1 + below(most)}${places ? `.${String(below(10 ** places)).padStart(places, '0')}` : ''}`;

function randomTerms() {
  const currency = pick(['EUR', 'EUR', 'USD', 'JPY']);
  const mixed = [undefined, 'full', 'reduced', ...Object.keys(taxCodes)];
  const codes = pick([[undefined, 'outside'], ['onPayment', 'zero'], ...Array(6).fill(mixed)]);
  const line = (price, quantity) => ({
    description: pick(texts),
    price,
    quantity,
    taxCodes: [pick(codes) ?? []].flat(),
  });
  const lines = Array.from({ length: 1 + below(5) }, () => ({
    ...line(`1${decimal(900, pick([0, 2, 4]))}`, decimal(20, pick([0, 0, 3]))),
    ...pick([{}, {}, { discountPercent: decimal(40, 1) }, { discount: '3' }, { item: 'hour' }]),
  }));
  // A deposit that was invoiced earlier comes off as a negative line.
  if (chance(0.25)) lines.push(pick([line('-2', '1'), line('1', '-2')]));
  return { party: 'cafe', date, currency, lines, pricesIncludeTax: chance(0.3), approve: true };
}

/** Sums of accounts, debit positive. With these equal, the rest is the same debt. */
async function holdingsOf(book, names) {
  const balances = await balancesOf(book);
  return names.map((own) => tidy(sum(own.map((name) => balances[name]))));
}

let book, mirrors, tools;
const files = [];
const unmirrored = [];
const earlierGaps = [[], []];
const seen = new Set();

async function issue(list, document) {
  const ours = await holdingsOf(book, [
    ['Sales', 'Returns'],
    ['Output Tax', 'Output Tax Not Yet Due'],
    ['Bank'],
    ['Realised Exchange Differences'],
  ]);
  for (const [index, syntax] of syntaxes.entries()) {
    const name = `${document.number}.${syntax}.xml`;
    const bytes = Buffer.from(
      await book.business.eInvoice(list, document.id, syntax, { minPosition: 'latest' }),
    );
    files.push(name);
    writeFileSync(join(folder, 'files', name), bytes);
    for (const [, feature] of String(bytes).matchAll(
      /(?:CategoryCode>|<cbc:)(\w{1,2}(?=<)|AllowanceChargeReason\b|PrepaidAmount|TaxCurrencyCode|DescriptionCode|CreditNoteTypeCode)/g,
    ))
      seen.add(feature);
    const mirror = mirrors[index];
    const message = { source: 'post', id: name, type: 'counterfoil.einvoice.purchase' };
    await mirror.business.publish({ ...message, data_base64: bytes.toString('base64') });
    const theirs = await holdingsOf(mirror, [
      ['General'],
      ['Input Tax', 'Input Tax Not Yet Due', 'Output Tax'],
      ['Bank'],
      ['Realised Exchange Differences'],
    ]);
    const gaps = theirs.map((amount, at) => sum([amount, ours[at]]));
    const added = gaps.map((gap, at) => subtract(gap, earlierGaps[index][at] ?? '0'));
    earlierGaps[index] = gaps;
    if (!added.every(isZero)) unmirrored.push({ name, added });
  }
  if (files.length % 20 === 2)
    writeFileSync(
      join(folder, 'files', `${document.number}.pdf`),
      await book.business.eInvoice(list, document.id, 'factur-x'),
    );
}

async function issueRandom() {
  const terms = randomTerms();
  const { currency } = terms;
  if (chance(0.1)) return issue('credit-notes', await book.business.create('credit-notes', terms));
  const invoice = await book.business.create('invoices', {
    ...terms,
    ...pick([{}, {}, { discountPercent: '2.5' }, { discount: '1' }]),
    ...pick([{}, { terms: 'net-30', reference: 'PO 7', notes: pick(texts) }]),
  });
  if (chance(0.25)) {
    const deposit = { date: '2025-03-03', amount: '2', currency, onAccount: true };
    const { id } = await book.business.create('payments', { ...deposit, party: 'cafe' });
    await book.request('POST', `/payments/${id}/apply`, { date, allocations: [{ document: invoice.id }] });
    for (const mirror of mirrors)
      await mirror.business.create('payments', { ...deposit, party: 'seller', side: 'purchase' });
  }
  await issue('invoices', invoice);
  if (!chance(currency === 'EUR' ? 0.25 : 0.7)) return;
  const last = terms.lines.findLastIndex(({ price, quantity }) => Number(price) > 1 && Number(quantity) > 0);
  const parts = [[{ line: 0, quantity: '0.5' }], [{ line: last, amount: '1' }]].filter(() => chance(0.6));
  // Without credits, a note takes all that is left.
  for (const credits of parts.length === 0 || chance(0.5) ? [...parts, undefined] : parts)
    await issue(
      'credit-notes',
      await book.business.create('credit-notes', { document: invoice.id, credits, date, approve: true }),
    );
}

/** Rarer kinds, from a seller whose tax id is no VAT number to a buyer who has none. */
async function issueRare() {
  const own = await tradingBook(server, { name: 'Shop', taxId: '12-345', postalAddress: { country: 'US' } });
  await own.business.put('customers', 'cafe', { address: '1\n2\n3\n4', postalAddress: { country: 'XK' } });
  await own.business.put('tax-codes', 'S', { name: 'Sales tax', rates: [{ percent: '8.875' }] });
  const create = (line) =>
    own.business.create('invoices', {
      party: 'cafe',
      date,
      lines: [{ description: 'Work', price: '9', ...line }],
      approve: true,
    });
  const lines = [{ description: 'Work', net: '10.02', taxPercent: '20', tax: '2.00' }];
  const data = {
    number: 'E1',
    date,
    party: { id: 'cafe' },
    lines,
    net: '10.02',
    tax: '2.00',
    gross: '12.02',
  };
  await own.business.publish({
    source: 'erp',
    id: 'E1',
    type: 'counterfoil.invoice',
    data: { ...data, purpose: 'advance', rounding: '-0.02' },
  });
  const made = [
    await create({}),
    await create({ taxCodes: ['S'] }),
    await create({ taxCodes: ['S'], discountPercent: '100' }),
  ];
  for (const { number } of [data, ...made])
    for (const syntax of syntaxes) {
      files.push(`rare-${number}.${syntax}.xml`);
      writeFileSync(
        join(folder, 'files', files.at(-1)),
        await own.business.eInvoice('invoices', number, syntax, { minPosition: 'latest' }),
      );
    }
}

async function fetchJars() {
  const dependency = (group, name, version, more = '') =>
    `<dependency><groupId>${group}</groupId><artifactId>${name}</artifactId><version>${version}</version>${more}</dependency>`;
  const alone =
    '<exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>';
  writeFileSync(
    join(folder, 'pom.xml'),
    `<project><modelVersion>4.0.0</modelVersion><groupId>test</groupId><artifactId>rules</artifactId><version>1</version>
      <dependencies>
        ${dependency('com.helger.phive.rules', 'phive-rules-en16931', '3.2.6', alone)}
        ${dependency('net.sf.saxon', 'Saxon-HE', '12.5')}
      </dependencies>
    </project>`,
  );
  const goal = 'org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath';
  await run('mvn', '--batch-mode', '--quiet', goal, '-Dmdep.outputFile=classpath');
  return readFileSync(join(folder, 'classpath'), 'utf8').trim();
}

async function installFacturX() {
  await run('python3', '-m', 'venv', 'venv');
  await run('venv/bin/pip', 'install', '--quiet', 'factur-x==7.8');
}

async function issueAll() {
  const open = async (settings) => {
    const own = await tradingBook(server, { currency: 'EUR', ...settings });
    for (const [commodity, quantity] of Object.entries(rates))
      await own.request('POST', '/prices', {
        date: '2025-03-01',
        commodity,
        price: { quantity, commodity: 'EUR' },
      });
    return own;
  };
  book = await open({ ...seller, logo: pngUrl(), phone: '040 555 0100', registrationNumber: 'HRB 1' });
  await book.business.put('customers', 'cafe', buyer);
  await book.business.put('units-of-measure', 'h', { name: 'Hour' });
  await book.business.put('items', 'hour', { name: 'Hour', kind: 'service', unitOfMeasure: 'h', sku: 'H-1' });
  for (const [id, code] of Object.entries(taxCodes))
    await book.business.put('tax-codes', id, { name: id, ...code });
  mirrors = [await open({}), await open({})];
  for (const mirror of mirrors)
    await mirror.business.put('vendors', 'seller', { name: seller.name, taxId: seller.taxId });
  mkdirSync(join(folder, 'files'));
  for (let count = 0; count < invoiceCount; count++) await issueRandom();
  await issueRare();
  // To show that each judge can fail: a wrong total, and an element that the schema does not have.
  for (const name of files.slice(0, 2)) {
    const xml = readFileSync(join(folder, 'files', name), 'utf8');
    const broken = xml.replace(/(PayableAmount[^>]*>)/, '$19').replace(/<(cbc|ram):ID>/, '<$1:Odd/>$&');
    writeFileSync(join(folder, 'files', `broken.${name.slice(-7)}`), broken);
  }
}

beforeAll(async () => {
  const [classpath] = await Promise.all([fetchJars(), installFacturX(), issueAll()]);
  const rules = classpath.split(delimiter).find((jar) => jar.includes('phive-rules'));
  const [schematron, python] = await Promise.all([
    run(
      ...['java', '-XX:TieredStopAtLevel=1', '-cp', classpath, 'net.sf.saxon.Transform', '-it'],
      `-xsl:${resolve('test/conformance/schematron.xsl')}`,
      `folder=file:${folder}/files/`,
      `rules=jar:file:${rules}!/external/schematron/1.3.13/`,
    ),
    run('venv/bin/python', resolve('test/conformance/check_e_invoices.py'), 'files'),
  ]);
  tools = { schematron: JSON.parse(schematron), ...JSON.parse(python) };
}, 600_000);

it('tries every category of tax, discounts, deposits, currencies and credit notes', () => {
  const features = [
    'AllowanceChargeReason',
    'PrepaidAmount',
    'TaxCurrencyCode',
    'DescriptionCode',
    'CreditNoteTypeCode',
  ];
  expect([...seen]).toEqual(expect.arrayContaining([...'S Z E AE K G O L M'.split(' '), ...features]));
});

it.each(syntaxes)("passes the standard's Schematron rules as %s, without even a warning", (syntax) => {
  const own = files.filter((name) => name.endsWith(`.${syntax}.xml`));
  expect(own.filter((name) => !(tools.schematron[name].rulesFired > 10))).toEqual([]);
  expect(own.flatMap((name) => tools.schematron[name].findings.map((text) => `${name}: ${text}`))).toEqual(
    [],
  );
  expect(tools.schematron[`broken.${syntax}.xml`].findings.join()).toMatch(/fatal \[BR-CO-16\]/);
});

it('fits the XSDs of UBL 2.1 and Factur-X', () => {
  expect(files.flatMap((name) => tools.schemaErrors[name].map((text) => `${name}: ${text}`))).toEqual([]);
  for (const syntax of syntaxes) expect(tools.schemaErrors[`broken.${syntax}.xml`].join()).toMatch(/Odd/);
});

it('posts the mirror of our entry when another book takes it as a purchase', () => {
  expect(unmirrored.slice(0, 4)).toEqual([]);
});

it("gives Python's factur-x the same XML out of the PDF", () => {
  expect(Object.keys(tools.attached).length).toBeGreaterThan(0);
  for (const [name, attached] of Object.entries(tools.attached))
    expect(attached).toEqual({
      name: 'factur-x.xml',
      xml: readFileSync(join(folder, 'files', name.replace(/pdf$/, 'cii.xml')), 'utf8'),
      level: 'en16931',
      declared: ['3', 'B', 'EN 16931'],
    });
});
