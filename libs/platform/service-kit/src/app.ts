import 'reflect-metadata';
import type { Access } from '@counterfoil/access';
import { Module, type DynamicModule } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import type { FastifyReply } from 'fastify';
import { serveProviderSignIn } from './access/provider-sign-in';
import { serveApiDocs } from './api-docs';
import { Gate } from './auth';
import { BodyBudget, type BodyLimits } from './body-budget';
import { guardBrowsers } from './browsers';
import { serveDashboard } from './dashboard-files';
import { HEALTH_CHECKS, HealthController, type HealthChecks } from './health';
import { readBody, readJsonBody } from './json-body';
import { Metrics, MetricsController } from './metrics';
import type { ErrorLog } from './problem';
import { ProblemFilter, sendProblem, toProblem } from './problem-filter';
import { readBodies } from './request-bodies';
import { observeRequests, requestIdOf, type RequestLog } from './requests';
import { refuseUnreadable } from './unreadable-requests';
import { validated } from './validation';
import { NoParameters } from '@counterfoil/contract';

export interface HttpAppOptions {
  modules: DynamicModule[];
  /** What the names of the topics start with, for AsyncAPI. */
  topicPrefix: string;
  version: string;
  access: Access;
  /** For each token. */
  requestsPerSecond?: number;
  corsOrigins?: string[];
  bodyLimits?: BodyLimits;
  /** The folder of the dashboard's built files, if this service serves them. */
  dashboard?: string;
  healthChecks: HealthChecks;
  metrics: Metrics;
  log: ErrorLog;
  logRequest?: RequestLog;
}

const bodyBytesMax = 16 * 1024 * 1024;
/** Outside a book, where any token is let in. */
const serverBodyBytesMax = 1024 * 1024;
/** For a request to arrive whole. */
const requestTimeoutMs = 10 * 60_000;
const pathParameterLengthMax = 5_000;

function bytesMaxOf(route: string): number {
  return route.startsWith('/v1/books/') ? bodyBytesMax : serverBodyBytesMax;
}

class Adapter extends FastifyAdapter {
  /** A handler that returns nothing has sent its answer itself, as a file or a stream. */
  override reply(
    ...[response, body, status]: Parameters<FastifyAdapter['reply']>
  ): ReturnType<FastifyAdapter['reply']> {
    return body === undefined
      ? (response as ReturnType<FastifyAdapter['reply']>)
      : super.reply(response, body, status);
  }
}

@Module({})
class AppModule {}

/** An HTTP service with what all of them share: tokens, JSON bodies, problems, health, metrics and the API description. */
export async function createHttpApp(options: HttpAppOptions): Promise<NestFastifyApplication> {
  const { modules, healthChecks, metrics, log } = options;
  const adapter = new Adapter({
    routerOptions: { maxParamLength: pathParameterLengthMax },
    return503OnClosing: false,
    skipMiddie: true,
    requestTimeout: requestTimeoutMs,
    genReqId: requestIdOf,
    requestIdHeader: false,
    clientErrorHandler: refuseUnreadable,
    frameworkErrors: (error: Error, _: unknown, reply: FastifyReply) =>
      sendProblem(reply, toProblem(error, log)),
  });
  const root: DynamicModule = {
    module: AppModule,
    imports: modules,
    controllers: [HealthController, MetricsController],
    providers: [
      { provide: HEALTH_CHECKS, useValue: healthChecks },
      { provide: Metrics, useValue: metrics },
    ],
  };
  const app = await NestFactory.create<NestFastifyApplication>(root, adapter, {
    logger: false,
    bodyParser: false,
    abortOnError: false,
  });
  app.useGlobalFilters(new ProblemFilter(log, metrics));

  const server = adapter.getInstance();
  observeRequests(server, metrics, options.logRequest);
  await guardBrowsers(server, options.corsOrigins ?? []);
  serveDashboard(server, options.dashboard);
  const gate = new Gate(options.access, options.requestsPerSecond);
  // Before the body is read, so that a stranger cannot make us hold one.
  server.addHook('onRequest', async (request, reply) => {
    await gate.admit(request, reply);
    if (!['GET', 'HEAD'].includes(request.method) && request.url.includes('?'))
      validated(request.routeOptions.config.route?.query ?? NoParameters, request.query);
  });
  readBodies(server, new BodyBudget(options.bodyLimits), (request, hold) => {
    const { url: route = '', config } = request.routeOptions;
    const read = config.readsBytes ? readBody : readJsonBody;
    return read(
      request.raw,
      Number(request.headers['content-length'] ?? 0),
      config.bytesMax ?? bytesMaxOf(route),
      hold,
    );
  });
  serveProviderSignIn(server, options.access, log);
  serveApiDocs(server, options.version, options.topicPrefix);
  return app;
}
