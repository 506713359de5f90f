import { readFile } from 'node:fs/promises';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { DocumentBuilder, SwaggerModule, type OpenAPIObject } from '@nestjs/swagger';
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

export interface ApiDescription {
  version: string;
  /** An app with every route of the API, where the one that serves the description has only some. */
  wholeApp?: () => Promise<NestFastifyApplication>;
  asyncApi?: () => object;
}

/** The API's descriptions, made on first use, and a page to browse it that loads nothing from another host. */
export function serveApiDocs(
  app: NestFastifyApplication,
  { version, wholeApp, asyncApi }: ApiDescription,
): void {
  const server = app.getHttpAdapter().getInstance();
  const about = new DocumentBuilder()
    .setTitle('Counterfoil')
    .setDescription('Event-sourced double-entry accounting. Press Authorize and paste a token.')
    .setVersion(version)
    .addBearerAuth({ type: 'http', scheme: 'bearer', bearerFormat: 'token' })
    .build();
  const describe = async (): Promise<OpenAPIObject> =>
    SwaggerModule.createDocument((await wholeApp?.()) ?? app, about, {
      operationIdFactory: (_, method) => method,
    });
  let document: Promise<OpenAPIObject> | undefined;
  server.get('/openapi.json', () => (document ??= describe()));
  if (asyncApi !== undefined) server.get('/asyncapi.json', asyncApi);
  server.get('/docs', (_, reply) =>
    reply
      .headers(pageHeaders({ allowsInlineStyle: true }))
      .type('text/html; charset=utf-8')
      .send(page),
  );
  server.get('/docs/start.js', (_, reply) => reply.type('text/javascript; charset=utf-8').send(start));
  for (const [name, type] of Object.entries(assets)) {
    const file = require.resolve(`swagger-ui-dist/${name}`);
    server.get(`/docs/${name}`, async (_, reply) =>
      reply.type(`${type}; charset=utf-8`).send(await readFile(file)),
    );
  }
}
