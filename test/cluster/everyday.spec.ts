/** What people do with one server, done with a cluster: the command line, the dashboard, traces and alerts. */
import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { drop, follow, press, row, shows, submit, useDashboardOf } from '../dashboard/browser';
import { balances, splitMatchAndOverlap } from '../support/bank-scenarios';
import { eventsOf, transfer } from '../support/books';
import { cloudEvent } from '../support/cloud-events';
import { callerSpan, useCollector } from '../support/collector';
import { runExamples } from '../support/examples';
import { describeIf } from '../support/oracles';
import { useProgram } from '../support/program';
import { eventually } from '../support/waiting';
import { token, useCluster } from './support/cluster';
import { hasKcat } from './support/kcat';

const collector = useCollector();
const cluster = useCluster(() => ({ COUNTERFOIL_TRACES_URL: collector.url, COUNTERFOIL_TRACES_SAMPLE: '0' }));
const { launch } = useProgram();
const authorization = `Bearer ${token}`;

it('stages, splits, matches and reconciles statements', async () =>
  splitMatchAndOverlap(await cluster.openBook('statements')));

it.each(['first-year', 'company', 'bank', 'schedules'])(
  'prints what docs/%s.md shows for its commands',
  (page) =>
    runExamples(`docs/${page}.md`, 'console', launch, {
      COUNTERFOIL_URL: cluster.url,
      COUNTERFOIL_TOKEN: token,
    }),
);

describe('the dashboard', () => {
  const site = useDashboardOf(token, () => cluster);

  it('follows a post live, stages a bank file, downloads a statement and closes a year', async () => {
    const book = await site.newBook();
    await book.post(transfer('700.00', { date: '2020-06-01', to: 'Assets:Bank', from: 'Income:Sales' }));
    const page = await site.open(book);
    const cash = page.locator('.tile').filter({ hasText: 'Cash' });
    await shows(cash, '700.00');
    await book.post(transfer('200.00', { date: '2020-06-02' }));
    await shows(cash, '500.00');

    await page.goto(`/books/${book.book}/import`);
    await drop(page, 'june.csv', 'Date,Description,Amount\n2020-06-02,LANDLORD,-200.00\n');
    await press(page, 'Stage 1 line for matching');
    await follow(page, 'LANDLORD');
    await press(row(page.locator('dialog[open]').last(), 'Rent'), 'Match');
    await shows(page.getByRole('main'), 'Every line is done');

    await follow(page, 'Statements');
    await shows(row(page, 'Total assets'), '500.00');
    const [download] = await Promise.all([page.waitForEvent('download'), press(page, 'PDF')]);
    expect(readFileSync(await download.path(), 'latin1')).toMatch(/^%PDF/);

    await page.goto(`/books/${book.book}/closing`);
    await press(page, 'Close 2020');
    await submit(page, 'Close the year');
    await shows(page.getByRole('main'), 'Locked through 31 Dec 2020');
    expect(await balances(book)).toEqual({
      'Assets:Bank': '500.00 USD',
      'Equity:Retained Earnings': '-500.00 USD',
    });
  });
});

describeIf(hasKcat, 'it needs kcat', 'a trace', () => {
  const inbox = 'command: process counterfoil.inbox';
  const steps = [
    'command: append',
    'relay: send counterfoil.events',
    'balance-projector: project balances',
    'price-projector: project prices',
    'document-projector: project records',
  ];
  let book;
  beforeAll(async () => void (book = await cluster.openBook('traced')));

  it('follows a request through every service, and on to the events topic', async () => {
    const { traceId, traceparent } = callerSpan('1');
    const body = JSON.stringify(transfer('1'));
    await fetch(`${cluster.url}/v1/books/traced/entries`, {
      method: 'POST',
      headers: { authorization, traceparent },
      body,
    });
    const [request] = await collector.expectTrace(traceId, [
      'command: POST /v1/books/:book/entries',
      ...steps,
    ]);
    const [opened, posted] = await cluster.kcat.read('events', 'traced');
    expect([opened.traceparent, posted.traceparent]).toEqual([
      undefined,
      `00-${traceId}-${request.spanId}-01`,
    ]);
  });

  it.each([
    ['2', 'traceparent'],
    ['3', 'ce_traceparent'],
    ['4', undefined],
  ])(
    'follows inbox message %s, which names its sender in the header %s or else an attribute',
    async (id, header) => {
      const { traceId, spanId, traceparent } = callerSpan(id);
      const message = { ...cloudEvent(id, transfer('1')), ...(!header && { traceparent }) };
      await cluster.kcat.publish(
        'inbox',
        'traced',
        [message],
        header ? ['-H', `${header}=${traceparent}`] : [],
      );
      const [processed, ...later] = await collector.expectTrace(traceId, [inbox, ...steps]);
      expect(processed).toMatchObject({
        parentSpanId: spanId,
        attributes: { 'cloudevents.event_id': id, 'counterfoil.outcome': 'accepted' },
      });
      const { position } = (await eventsOf(book)).at(-1);
      expect(later.map(({ attributes }) => attributes['counterfoil.position'])).toEqual(
        steps.map(() => position),
      );
    },
  );

  it('ends at a refused message, with its code', async () => {
    const { traceId, traceparent } = callerSpan('5');
    await cluster.kcat.publish('inbox', 'traced', [{ ...cloudEvent('5', {}), traceparent }]);
    const [{ attributes }] = await collector.expectTrace(traceId, [inbox]);
    expect(attributes).toMatchObject({
      'counterfoil.outcome': 'refused',
      'counterfoil.refusal': 'invalid_request',
    });
  });
});

it('has each metric and label that the alert rules use', async () => {
  const { rules } = parse(readFileSync('deploy/alerts.yaml', 'utf8')).groups[0];
  const docs = readFileSync('docs/cluster.md', 'utf8');
  expect(rules.filter(({ alert }) => !docs.includes(`| \`${alert.replace('Counterfoil', '')}\``))).toEqual(
    [],
  );
  await cluster.openBook('watched');
  const selectors = rules.flatMap(({ expr }) =>
    [...expr.matchAll(/(?:by \((\w+)\) \(\s*)?(counterfoil_\w+)(?:\{(.*?)\})?/g)].map(
      ([, grouping, name, matchers = '']) => [
        name,
        ...(grouping ? [`${grouping}="`] : []),
        // A pattern needs only its label, and a plain value must occur.
        ...[...matchers.matchAll(/(\w+)(!=|=~|!~|=)"(.*?)"/g)].map(
          ([, label, test, value]) => `${label}="${test.includes('~') ? '' : `${value}"`}`,
        ),
      ],
    ),
  );
  expect(selectors.length).toBeGreaterThanOrEqual(rules.length);
  await eventually(async () => {
    const scrape = async ({ url }) => (await fetch(`${url}/metrics`, { headers: { authorization } })).text();
    const series = (await Promise.all(cluster.replicas.map(scrape))).join('\n').split('\n');
    const isMet = ([name, ...labels]) =>
      series.some((line) => line.split(/[{ ]/)[0] === name && labels.every((label) => line.includes(label)));
    expect(selectors.filter((selector) => !isMet(selector))).toEqual([]);
  }, 20_000);
});
