import { readFile } from 'node:fs/promises';
import type { FastifyInstance } from 'fastify';
import { pageHeaders } from './browsers';

const assets = { 'swagger-ui.css': 'text/css', 'swagger-ui-bundle.js': 'text/javascript' };

const start =
  "SwaggerUIBundle({ url: '/openapi.json', dom_id: '#api', validatorUrl: null, tryItOutEnabled: true });";

const page = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Counterfoil API</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="/docs/swagger-ui.css">
<div id="api"></div>
<script src="/docs/swagger-ui-bundle.js"></script>
<script src="/docs/start.js"></script>
</html>`;

/** The API's descriptions, made on first use, and a page to browse it that loads nothing from another host. */
export function serveApiDocs(server: FastifyInstance, version: string, topicPrefix: string): void {
  const open = { config: { permission: 'anyone' } } as const;
  const load = (): Promise<typeof import('@counterfoil/contract/describe')> =>
    import('@counterfoil/contract/describe');
  let openApi: object | undefined;
  let asyncApi: object | undefined;
  server.get('/openapi.json', open, async () => (openApi ??= (await load()).openApiDocument(version)));
  server.get(
    '/asyncapi.json',
    open,
    async () => (asyncApi ??= (await load()).asyncApiDocument(version, topicPrefix)),
  );
  server.get('/docs', open, (_, reply) =>
    reply
      .headers(pageHeaders({ allowsInlineStyle: true }))
      .type('text/html; charset=utf-8')
      .send(page),
  );
  server.get('/docs/start.js', open, (_, reply) => reply.type('text/javascript; charset=utf-8').send(start));
  for (const [name, type] of Object.entries(assets)) {
    const file = require.resolve(`swagger-ui-dist/${name}`);
    server.get(`/docs/${name}`, open, async (_, reply) =>
      reply.type(`${type}; charset=utf-8`).send(await readFile(file)),
    );
  }
}
