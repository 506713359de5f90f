/** Runs before every spec: each JSON answer of the API that a test fetches is checked against OpenAPI. */
const apiPaths = /^\/(v1|health)\//;
const faults = new Set();
const checks = new Set();
const plainFetch = globalThis.fetch;
let findFaults;

export function checkAnswer(method, url, status, contentType, readJson) {
  const [media] = /^application\/(problem\+)?json/.exec(contentType ?? '') ?? [];
  const { pathname } = new URL(url);
  if (media === undefined || method === 'HEAD' || !apiPaths.test(pathname)) return;
  // Most specs call no server, and need not wait for the schemas.
  findFaults ??= jest.requireActual('./answer-schemas').answerChecker();
  const check = readJson()
    // An answer that was cut off has nothing to check.
    .then(
      (body) => findFaults(method, pathname, status, media, body),
      () => [],
    )
    .then((found) => found.forEach((fault) => faults.add(fault)));
  checks.add(check);
}

globalThis.fetch = async (input, options) => {
  const response = await plainFetch(input, options);
  const { url, status, headers } = response;
  checkAnswer(options?.method ?? input.method ?? 'GET', url, status, headers.get('content-type'), () =>
    response.clone().json(),
  );
  return response;
};

async function expectNoFaults() {
  await Promise.all(checks);
  const found = [...faults];
  checks.clear();
  faults.clear();
  if (found.length > 0) throw new Error(`Answers differ from OpenAPI:\n${found.join('\n')}`);
}

afterEach(expectNoFaults);
afterAll(expectNoFaults);
