import 'reflect-metadata';
import type { Readable } from 'node:stream';
import { Module, type DynamicModule } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { apiDocsRoutes, serveApiDocs } from './api-docs';
import { authenticate, type Authenticator } from './auth';
import { HEALTH_CHECKS, HealthController, type HealthChecks } from './health';
import { readJsonBody } from './json-body';
import { ProblemFilter, sendProblem, toProblem, type ErrorLog } from './problem';
import { NoParameters, validated } from './validation';

export interface HttpAppOptions {
  modules: DynamicModule[];
  version: string;
  authenticator: Authenticator;
  healthChecks: HealthChecks;
  log: ErrorLog;
}

export const bodyBytesMax = 16 * 1024 * 1024;
export const importBytesMax = 256 * 1024 * 1024;
const pathParameterLengthMax = 5_000;

/** Every other route needs a token, so a new one is closed unless it is listed here. */
const openRoutes = new Set(['/health/live', '/health/ready', ...apiDocsRoutes]);

@Module({})
class AppModule {}

/** An HTTP service with what all of them share: tokens, JSON bodies, problems, health and the API description. */
export async function createHttpApp(options: HttpAppOptions): Promise<NestFastifyApplication> {
  const { modules, healthChecks, authenticator, log } = options;
  const adapter = new FastifyAdapter({
    routerOptions: { maxParamLength: pathParameterLengthMax },
    return503OnClosing: false,
    frameworkErrors: (error: Error, _: unknown, reply: FastifyReply) =>
      sendProblem(reply, toProblem(error, log)),
  });
  const root: DynamicModule = {
    module: AppModule,
    imports: modules,
    controllers: [HealthController],
    providers: [{ provide: HEALTH_CHECKS, useValue: healthChecks }],
  };
  const app = await NestFactory.create<NestFastifyApplication>(root, adapter, {
    logger: false,
    bodyParser: false,
    abortOnError: false,
  });
  app.useGlobalFilters(new ProblemFilter(log));

  const server = adapter.getInstance();
  // Before the body is read, so that a stranger cannot make us hold one.
  server.addHook('onRequest', async (request) => {
    if (!openRoutes.has(request.routeOptions.url ?? '')) await authenticate(request, authenticator);
    if (!['GET', 'HEAD'].includes(request.method) && request.url.includes('?'))
      validated(NoParameters, request.query);
  });
  server.removeAllContentTypeParsers();
  server.addContentTypeParser('*', (request: FastifyRequest, payload: Readable) => {
    const bytesMax = request.routeOptions.url?.endsWith('/imports') ? importBytesMax : bodyBytesMax;
    return readJsonBody(payload, Number(request.headers['content-length'] ?? 0), bytesMax);
  });
  serveApiDocs(app, options.version);
  return app;
}
