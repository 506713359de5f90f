/** Makes a controller of a table of jobs. Each answers with the record as the job left it. */
import { presented } from '@counterfoil/business';
import type { RecordKind, UnitOfWork } from '@counterfoil/records';
import {
  BookController,
  BookName,
  countSchema,
  objectSchema,
  textSchema,
  ValidBody,
  validId,
} from '@counterfoil/service-kit';
import { Inject, Param, Post, Put, Req, type Type } from '@nestjs/common';
import { ApiParam } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { CommandService } from '../command-service';
import type { Receipt } from '../handle';
import { senderOf, WriteRoute } from '../http/write-route';

export interface JobRoute {
  /** After the kind's own path: nothing, `:id` or `:id/action`. `:id` alone is a PUT, and the rest are POSTs. */
  path: string;
  kind: RecordKind;
  summary: string;
  body: Type<object>;
  run(work: UnitOfWork, body: never, id: string): unknown;
  /** The kind of the record that it answers with, if that is another. */
  answersWith?: RecordKind;
}

export function jobRoute<Body extends object>(
  kind: RecordKind,
  path: string,
  summary: string,
  body: Type<Body>,
  run: (work: UnitOfWork, body: Body, id: string) => unknown,
): JobRoute {
  return { kind, path, summary, body, run };
}

const recordSchema = objectSchema(
  { id: textSchema, position: countSchema },
  { number: textSchema, state: textSchema },
);

export function recordIn({ position, events }: Receipt, kind: RecordKind): object {
  const event = events.findLast(({ type, data }) => type === 'RecordChanged' && data.kind === kind.name);
  if (event?.type !== 'RecordChanged')
    throw new Error(`The command that ended at ${position} saved no ${kind.name}`);
  return { ...presented(kind, event.data.record as { id: string }), position };
}

export function jobController(tag: string, routes: JobRoute[]): Type {
  class Jobs {
    constructor(@Inject(CommandService) readonly commands: CommandService) {}
  }
  Object.defineProperty(Jobs, 'name', { value: `${tag.replaceAll(' ', '')}Controller` });
  for (const route of routes) {
    const { kind, summary, answersWith = kind } = route;
    const path = [kind.path, route.path].filter(Boolean).join('/');
    const hasId = route.path !== '';
    const name = `${kind.path}-${route.path === ':id' ? 'put' : route.path.slice(':id/'.length) || 'create'}`;
    async function handler(
      this: Jobs,
      book: string,
      body: never,
      request: FastifyRequest,
      id = '',
    ): Promise<object> {
      if (hasId) validId(id);
      const job = { run: (work: UnitOfWork): unknown => route.run(work, body, id) };
      return recordIn(await this.commands.execute(book, job, senderOf(request)), answersWith);
    }
    const descriptor = {
      value: Object.defineProperty(handler, 'name', { value: name }),
      configurable: true,
      writable: true,
    };
    Object.defineProperty(Jobs.prototype, name, descriptor);
    const parameters = [BookName(), ValidBody(route.body), Req(), ...(hasId ? [Param('id')] : [])];
    for (const [index, decorate] of parameters.entries()) decorate(Jobs.prototype, name, index);
    const decorators = [
      (route.path === ':id' ? Put : Post)(path),
      WriteRoute(hasId ? 200 : 201, summary, recordSchema),
      ...(hasId ? [ApiParam({ name: 'id', type: String })] : []),
    ];
    for (const decorate of decorators) decorate(Jobs.prototype, name, descriptor);
  }
  // Last, as it describes the methods that are there.
  BookController(tag)(Jobs);
  return Jobs;
}
