import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** A TCP relay on loopback to the test's own server at `url`, which can be made to fail. */
export async function openLink(url) {
  const { hostname, port } = new URL(url);
  const sockets = new Set();
  let state = 'sound';
  const server = createServer((near) => {
    if (state === 'cut') return near.destroy();
    const far = connect(Number(port), hostname);
    near.pipe(far);
    far.on('data', (bytes) => state === 'sound' && near.write(bytes));
    for (const socket of [near, far]) {
      sockets.add(socket.setNoDelay());
      socket
        .on('error', () => undefined)
        .on('close', () => (sockets.delete(socket), near.destroy(), far.destroy()));
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const cut = () => {
    state = 'cut';
    for (const socket of sockets) socket.destroy();
  };
  return {
    url: url.replace(`${hostname}:${port}`, `127.0.0.1:${server.address().port}`),
    cut,
    mend: () => (state = 'sound'),
    /** Requests still arrive. */
    dropAnswers: () => (state = 'deaf'),
    close: () => (cut(), once(server.close(), 'close')),
  };
}
