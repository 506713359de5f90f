import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** A TCP relay on loopback to one of the test's own servers, which stands for the network in between. */
export async function openWire(parts, targetPort) {
  const sockets = new Set();
  let isStalled = false;
  const server = createServer((near) => {
    const far = connect(targetPort, '127.0.0.1');
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from.setNoDelay());
      from.on('data', (bytes) => (isStalled ? from.held.push(bytes) : to.write(bytes)));
      from.on('error', () => undefined).on('close', () => isStalled || (sockets.delete(from), to.end()));
      Object.assign(from, { held: [], peer: to });
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const reset = () => {
    for (const socket of sockets) socket.destroy();
    sockets.clear();
  };
  parts.onClose(() => (reset(), server.close()));
  return {
    port: server.address().port,
    /** Nothing passes, and neither end is told, not even when the other hangs up. */
    stall: () => void (isStalled = true),
    /** What was sent meanwhile arrives late, as TCP would send it again. */
    resume() {
      isStalled = false;
      for (const socket of sockets) {
        for (const bytes of socket.held.splice(0)) socket.peer.write(bytes);
        if (socket.destroyed && sockets.delete(socket)) socket.peer.end();
      }
    },
    /** Breaks every connection, and loses what was held. New ones go to `port`. */
    switchTo(port) {
      targetPort = port;
      reset();
    },
  };
}
