import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

/** A webhook receiver on loopback. `answers[path]` may answer instead of the usual 204. */
export function useReceiver() {
  const requests = [];
  const receiver = {
    origin: '',
    answers: {},
    at: (path) => requests.filter((request) => request.path === path),
    positionsAt: (path) => receiver.at(path).map(({ body }) => JSON.parse(body).position),
  };
  const server = createServer(async (request, response) => {
    const { url: path, headers } = request;
    requests.push({ path, headers, body: await text(request).catch(() => '{}'), time: Date.now() });
    (receiver.answers[path] ?? (() => response.writeHead(204).end()))(response, receiver.at(path).length);
  });
  beforeAll(async () => {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    receiver.origin = `http://127.0.0.1:${server.address().port}`;
  });
  afterAll(() => void server.close().closeAllConnections());
  return receiver;
}
