import { hash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { extname, join, relative, sep } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { contentType } from 'mime-types';
import { pageHeaders } from './browsers';
import { Problem } from './problem';

interface PageFile {
  bytes: Buffer;
  zipped?: Buffer;
  headers: Record<string, string>;
}

const apiPaths = /^\/(v\d+|health|metrics|docs)(\/|$)/;
/** A missing one of these must not be answered with a page. */
const filePaths = /^\/(assets\/|[^/]*\.[^/]*$)/;

/** Serves the built dashboard to anyone. Its files are read once, so no request ever names a path on disk. */
export function serveDashboard(server: FastifyInstance, folder: string | undefined): void {
  const files = folder !== undefined && existsSync(folder) ? filesUnder(folder) : new Map<string, PageFile>();
  const index = files.get('/index.html');
  server.addHook('onRequest', (request, reply, done) => {
    if (!request.is404 || !['GET', 'HEAD'].includes(request.method)) return done();
    const [path = ''] = request.url.split('?');
    if (index === undefined && path === '/') return void reply.redirect('/docs');
    if (index === undefined || apiPaths.test(path)) return done();
    const file = files.get(path) ?? (filePaths.test(path) ? undefined : index);
    if (file === undefined)
      return done(new Problem(404, 'route_not_found', 'the dashboard has no such file'));
    send(file, request, reply);
  });
}

function send(file: PageFile, { headers }: FastifyRequest, reply: FastifyReply): void {
  void reply.headers(file.headers);
  if (headers['if-none-match'] === file.headers['etag']) void reply.status(304).send();
  else if (!/\bgzip\b(?!;q=0(,|$))/.test(String(headers['accept-encoding']))) void reply.send(file.bytes);
  else void reply.header('content-encoding', 'gzip').send((file.zipped ??= gzipSync(file.bytes)));
}

function filesUnder(folder: string): Map<string, PageFile> {
  const found = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  return new Map(
    found.map(({ parentPath, name }) => {
      const file = join(parentPath, name);
      const path = encodeURI(`/${relative(folder, file).split(sep).join('/')}`);
      const bytes = readFileSync(file);
      const headers = {
        ...pageHeaders(),
        'content-type': contentType(extname(name)) || 'application/octet-stream',
        // The build names each asset by its content.
        'cache-control': path.startsWith('/assets/') ? 'public, max-age=31536000, immutable' : 'no-cache',
        etag: `W/"${hash('sha256', bytes, 'base64url')}"`,
        vary: 'accept-encoding',
      };
      return [path, { bytes, headers }];
    }),
  );
}
