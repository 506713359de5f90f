/** Today's server is sent the requests that each release was, and has to answer as the release did. */
import { useReceiver } from '../support/receiver';
import { useServer } from '../support/server';
import { correctedResults } from './corrected-results';
import { admissionsOf } from './release/admissions';
import { fixedTime, readLines, releases } from './release/exchanges';
import { RandomValues } from './release/random-values';
import { aimedAt, corrected, correctionsOf, partOf, replay } from './release/replay';

describe.each(releases())('release %s', (release) => {
  const receiver = useReceiver();
  const destinations = { origins: [], networks: [] };
  beforeAll(() => void destinations.origins.push(receiver.origin));
  const server = useServer({ now: () => new Date(fixedTime), destinations });
  const recorded = readLines(release, 'answers.jsonl');
  const exchanges = corrected(recorded, correctionsOf(release, 'new'));
  const admissions = readLines(release, 'routes.jsonl');
  const routes = admissions.map(({ route }) => route);

  it('was recorded with a success on every route of its OpenAPI document', () => {
    const called = recorded.filter(({ answer }) => answer.status < 300).map(({ route }) => route);
    expect([...new Set(called)].sort()).toEqual(routes);
  });

  const randomValues = new RandomValues();
  it.each([...new Set(exchanges.map(partOf))])('gives its answers for: %s', async (part) => {
    const own = exchanges.filter((exchange) => partOf(exchange) === part);
    expect(
      await replay(server, JSON.parse(aimedAt(receiver.origin, JSON.stringify(own))), randomValues),
    ).toEqual([]);
  });

  it('lets the same roles in to each route', async () => {
    expect(await admissionsOf(server, routes)).toEqual(admissions);
  });
});

it('lists only corrections of steps that were recorded, each with its reason', () => {
  const faulty = correctedResults.filter(({ release, reason, now }) => {
    const steps = ['answers.jsonl', 'cluster-answers.jsonl']
      .flatMap((file) => readLines(release, file))
      .map(({ step }) => step);
    return reason.trim() === '' || Object.keys(now).some((step) => !steps.includes(step));
  });
  expect(faulty).toEqual([]);
});
