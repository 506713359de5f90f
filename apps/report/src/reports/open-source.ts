import type { MomentParameters } from '@counterfoil/contract';
import type { BookSource } from '@counterfoil/read-models';
import type { FastifyReply } from 'fastify';
import type { Cursor } from '../cursor';
import { momentOf } from '../moment';
import type { ReportService } from '../report-service';

/** The book at the moment asked for, or at a cursor's. The header names the position for answers that are not JSON. */
export async function openSource(
  reports: ReportService,
  { book, query, reply }: { book: string; query: MomentParameters; reply: FastifyReply },
  cursor?: Cursor,
): Promise<BookSource> {
  const source = await reports.source(book, cursor ? { asOf: cursor.position } : momentOf(query));
  void reply.header('counterfoil-position', source.position);
  return source;
}
