import { BookClient } from '@counterfoil/client';
import { projectInThisThread, startServer } from '@counterfoil/server';
import { scratchFolder } from './scratch';

/** The real services on real SQLite files, inside the test's process. A failure of the server fails the test. */
export function useServer(options = {}) {
  const failures = [];
  let running;
  let books = 0;
  const server = {
    folder: scratchFolder(),
    token: 'secret',
    url: '',
    async start() {
      const log = (error) => failures.push(error);
      const { folder, token } = server;
      running = await startServer({
        folder,
        token,
        host: '127.0.0.1',
        port: 0,
        log,
        startProjectors: projectInThisThread,
        ...options,
      });
      server.url = running.url;
    },
    stop: () => running.close(),
    book: (name = `book${++books}`) => new BookClient(server, name),
    async openBook(settings = {}) {
      const book = server.book();
      await book.open(settings);
      return book;
    },
    async request(method, path, body?, headers = {}) {
      const response = await fetch(server.url + path, {
        method,
        headers: { authorization: `Bearer ${server.token}`, 'content-type': 'application/json', ...headers },
        body: typeof body === 'string' || body instanceof Uint8Array ? body : JSON.stringify(body),
      });
      const text = await response.text();
      const isJson = /^application\/(problem\+)?json/.test(response.headers.get('content-type'));
      return { status: response.status, headers: response.headers, body: isJson ? JSON.parse(text) : text };
    },
  };
  beforeAll(server.start);
  afterEach(() => expect(failures.splice(0)).toEqual([]));
  afterAll(server.stop);
  return server;
}
