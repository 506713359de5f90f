import { hash } from 'node:crypto';
import { once } from 'node:events';
import { Agent, createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Parts } from '@counterfoil/runtime';
import { createProxyServer } from 'http-proxy-3';
import { loopback } from './processes';

/**
 * Sends reads to the report replicas and the rest to the command replicas, each in turn. With `byBook`, a book's
 * writes all go to one replica, which then has no rival to catch up with. Returns its address.
 */
export async function startProxy(
  parts: Parts,
  port: number,
  targets: { report: string[]; command: string[] },
  { byBook = false } = {},
): Promise<string> {
  // An idle connection is closed here first, or a request could be sent just as the service closes it.
  const agent = new Agent({ keepAlive: true, timeout: 30_000 });
  const proxy = createProxyServer({ agent });
  const sent = { report: 0, command: 0 };
  const server = createServer({ keepAliveTimeout: 72_000 }, (request, response) => {
    const kind = ['GET', 'HEAD'].includes(request.method ?? '') ? 'report' : 'command';
    const book =
      byBook && kind === 'command' ? /^\/v1\/books\/([^/?]+)/.exec(request.url ?? '')?.[1] : undefined;
    const turn = book === undefined ? sent[kind]++ : hash('md5', book, 'buffer').readUInt16BE();
    const target = targets[kind][turn % targets[kind].length];
    void proxy.web(request, response, { target }, () => {
      if (response.headersSent) response.destroy();
      else response.writeHead(502).end();
    });
  });
  // An answer that breaks off must not reach the caller as if it were still coming.
  proxy.on('proxyRes', (answer, _, response) => answer.on('error', () => response.destroy()));
  await once(server.listen(port, loopback), 'listening');
  parts.onClose(() => {
    server.close().closeAllConnections();
    agent.destroy();
  });
  return `http://${loopback}:${(server.address() as AddressInfo).port}`;
}
