import { once } from 'node:events';
import { connect } from 'node:net';

/** A socket to the server, and the head of a request on it. */
export async function openSocket({ url, token }) {
  const { hostname, port, host } = new URL(url);
  const socket = connect({ host: hostname, port, noDelay: true }).setEncoding('latin1');
  await once(socket, 'connect');
  const head = (method, path) =>
    `${method} /v1/books/${path} HTTP/1.1\r\nhost: ${host}\r\nauthorization: Bearer ${token}\r\n`;
  return { socket, head };
}

/**
 * A client that posts one request at a time. It shares the cores with the server, as pgbench does with PostgreSQL,
 * and Node's own client would take a third of them.
 */
export async function openConnection(server) {
  const { socket, head } = await openSocket(server);
  let received = '';
  let waiting;
  let failure;
  socket.on('data', (chunk) => {
    received += chunk;
    const bodyAt = received.indexOf('\r\n\r\n') + 4;
    if (bodyAt < 4 || received.length < bodyAt + Number(/content-length: (\d+)/i.exec(received)?.[1] ?? 0))
      return;
    if (received.startsWith('HTTP/1.1 20')) waiting.resolve(JSON.parse(received.slice(bodyAt)));
    else waiting.reject(new Error(received));
    received = '';
  });
  socket.on('error', (error) => (failure = error));
  socket.on('close', () => waiting?.reject((failure ??= new Error('The server closed the connection'))));
  return {
    post: (path, key, body) =>
      new Promise((resolve, reject) => {
        if (socket.destroyed) throw failure;
        waiting = { resolve, reject };
        const headers = `content-type: application/json\r\nidempotency-key: ${key}\r\ncontent-length: ${body.length}`;
        socket.write(`${head('POST', path)}${headers}\r\n\r\n${body}`);
      }),
    close: () => socket.destroy(),
  };
}
