/** Lists of records in pages, and single ones by id or number. */
import { withAttachments } from '@counterfoil/attachments';
import { attachableKinds, presented, type Presented } from '@counterfoil/business';
import { endOfTime } from '@counterfoil/calendar';
import {
  listedRecordsUsual,
  type ListParameters,
  type MomentParameters,
  type Positioned,
  type RecordPage,
} from '@counterfoil/contract';
import { todayIn } from '@counterfoil/ledger';
import type { Trade } from '@counterfoil/open-items';
import type { BookSource } from '@counterfoil/read-models';
import { titleOf, type Identified, type RecordFilter, type RecordKind } from '@counterfoil/records';
import { invalidField, Problem } from '@counterfoil/service-kit';
import { findUnstorable } from '@counterfoil/text';
import { Inject, Injectable } from '@nestjs/common';
import { digestOf } from '../cursor';
import { momentOf } from '../moment';
import { ReportService } from '../report-service';

type Packed = [listing: string, position: number, sort: string, id: string];

export async function recordNamed<Kept extends Identified>(
  { records }: BookSource,
  kind: RecordKind<Kept>,
  name: string,
): Promise<Kept> {
  const isName = findUnstorable(name) === undefined;
  const byId = isName ? await records.get(kind, name) : undefined;
  const [record, other] = byId || !isName ? [byId] : (await records.page(kind, { number: name }, 2)).records;
  if (other !== undefined)
    throw new Problem(409, 'ambiguous_number', `several have the number ${name}; give the id`);
  if (record === undefined)
    throw new Problem(404, 'record_not_found', `the book has no ${titleOf(kind)} ${name.toWellFormed()}`);
  return record;
}

@Injectable()
export class RecordReads {
  constructor(@Inject(ReportService) private readonly reports: ReportService) {}

  async one<Kept extends Identified>(
    book: string,
    kind: RecordKind<Kept>,
    name: string,
    moment: MomentParameters,
  ): Promise<Presented<Kept> & Positioned> {
    const source = await this.reports.source(book, momentOf(moment));
    const record = await recordNamed(source, kind, name);
    const [shown = record] = await withFiles(source, kind, [record]);
    return { ...presented(kind, shown), position: source.position };
  }

  /** Every page reflects the position of the first. */
  async list<Kept extends Identified>(
    book: string,
    kind: RecordKind<Kept>,
    parameters: ListParameters,
  ): Promise<RecordPage<Presented<Kept>>> {
    const { party, of: parent, from, to, search, order } = parameters;
    const [, asOf, ...place] = unpack(parameters) ?? [];
    const source = await this.reports.source(book, asOf === undefined ? momentOf(parameters) : { asOf });
    const today = todayIn(source.catalog.settings, this.reports.now);
    const isOverdue = parameters.overdue === true;
    const filter: RecordFilter = {
      ...{ party, parent, from, to, search, states: parameters.state?.split(',') },
      openOn: isOverdue || parameters.open ? endOfTime : undefined,
      newestFirst: order === undefined ? !('complete' in kind) : order === 'descending',
    };
    const limit = parameters.limit ?? listedRecordsUsual;
    const found: Kept[] = [];
    let after = asOf === undefined ? undefined : (place as RecordFilter['after']);
    do {
      const page = await source.records.page(kind, { ...filter, after }, limit - found.length);
      found.push(
        ...page.records.filter(
          (record) => !isOverdue || ((record as Partial<Trade>).dueDate ?? today) < today,
        ),
      );
      after = page.next;
    } while (after !== undefined && found.length < limit);
    const next =
      after &&
      Buffer.from(
        JSON.stringify([digestOf(parameters), source.position, ...after] satisfies Packed),
      ).toString('base64url');
    return {
      position: source.position,
      records: (await withFiles(source, kind, found)).map((record) => presented(kind, record)),
      next,
    };
  }
}

async function withFiles<Kept extends Identified>(
  { records }: BookSource,
  kind: RecordKind<Kept>,
  found: Kept[],
): Promise<Kept[]> {
  return attachableKinds.some(({ name }) => name === kind.name) ? withAttachments(records, found) : found;
}

function unpack(parameters: ListParameters): Packed | undefined {
  if (parameters.cursor === undefined) return undefined;
  try {
    const packed = JSON.parse(Buffer.from(parameters.cursor, 'base64url').toString()) as Packed;
    const [listing, position, sort, id] = packed;
    const isSound =
      Number.isSafeInteger(position) &&
      position >= 0 &&
      [sort, id].every((text) => typeof text === 'string' && !findUnstorable(text));
    if (isSound && listing === digestOf(parameters)) return [listing, position, sort, id];
  } catch {
    // Refused below.
  }
  throw invalidField('cursor', 'it is not the "next" of an earlier page of this listing');
}
