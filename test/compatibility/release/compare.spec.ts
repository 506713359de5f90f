import { differences } from './compare';
import { readLines } from './exchanges';
import { RandomValues } from './random-values';
import { corrected } from './replay';

const exchanges = readLines('0.1.0', 'answers.jsonl');

const ofInvoices = exchanges.filter(({ route }) => route === 'GET /v1/books/{book}/invoices/{id}');
const [read, refusal] = [200, 404].map((status) => ofInvoices.find(({ answer }) => answer.status === status));

function findings(change, exchange = read, randomValues = new RandomValues()) {
  const answer = JSON.parse(JSON.stringify(exchange.answer));
  change(answer.body, answer);
  return differences(exchange, answer, randomValues);
}

it('fails a renamed field, and names its route and path', () => {
  const renamed = ({ lines: [line] }) => ((line.unitPrice = line.price), delete line.price);
  expect(findings(renamed)).toEqual([
    `${read.step} GET /v1/books/{book}/invoices/{id}: body.lines.0.price is gone; it was "19.99"`,
  ]);
});

it.each([
  ['body.gross was', (body) => (body.gross += '0')],
  ['body.gross was', (body) => (body.gross = Number(body.gross))],
  ['body.notes was', (body) => (body.notes = null)],
  ['body.lines.1 is gone', (body) => body.lines.pop()],
  ['body.lines.2 is new', (body) => body.lines.push({})],
  ['body.actions no longer has', (body) => body.actions.pop()],
  ['status was 200 and is 201', (_, answer) => (answer.status = 201)],
  ['headers.content-type is gone', (_, answer) => delete answer.headers['content-type']],
])('finds that %s', (finding, change) =>
  expect(findings(change)).toEqual([expect.stringContaining(finding)]),
);

it('lets added fields and actions pass, and a refusal in other words', () => {
  expect(findings((body) => ((body.lines[0].more = 1), body.actions.unshift('send')))).toEqual([]);
  expect(findings((body) => (body.detail = 'Not here'), refusal)).toEqual([]);
  expect(findings((body) => (body.code = 'not_here'), refusal)).toHaveLength(1);
});

it('holds a corrected result to its new value, and no longer takes the old one', () => {
  const now = { [read.step]: { 'body.gross': '1.00' } };
  const [exchange] = corrected([read], [{ release: '0.1.0', reason: 'An example', now }]);
  expect(differences(exchange, exchange.answer)).toEqual([]);
  expect(differences(exchange, read.answer)).toEqual([expect.stringContaining('body.gross was "1.00"')]);
});

describe('random values', () => {
  const id = (position, digit) => `00000000-000${position}-8aaa-aaaa-${digit.repeat(12)}`;

  it('pair up one to one, and are put into later requests', () => {
    const values = new RandomValues();
    expect(values.match(`reverses ${id(1, 'a')}`, `reverses ${id(1, 'b')}`)).toBe(true);
    expect(values.match(id(1, 'a'), id(1, 'c'))).toBe(false);
    expect(values.match(id(1, 'd'), id(1, 'b'))).toBe(false);
    expect(values.translate({ path: `entries/${id(1, 'a')}` })).toEqual({ path: `entries/${id(1, 'b')}` });
  });

  it("hide neither an id's position nor the text around it", () => {
    expect(new RandomValues().match(id(1, 'a'), id(2, 'a'))).toBe(false);
    expect(new RandomValues().match(`of ${id(1, 'a')}`, `by ${id(1, 'a')}`)).toBe(false);
  });
});
