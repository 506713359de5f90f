/** Lists of records in pages, and single ones by id or number. */
import { presented } from '@counterfoil/business';
import { endOfTime } from '@counterfoil/calendar';
import type { RecordPage } from '@counterfoil/client';
import { todayIn } from '@counterfoil/ledger';
import type { Trade } from '@counterfoil/open-items';
import { bankAccounts, type BankAccount } from '@counterfoil/payments';
import type { BookSource } from '@counterfoil/read-models';
import { titleOf, type Identified, type RecordFilter, type RecordKind } from '@counterfoil/records';
import { invalidField, Problem } from '@counterfoil/service-kit';
import { findUnstorable } from '@counterfoil/text';
import { digestOf } from '../cursor';
import { momentOf } from '../http/parameters';
import type { ReportService } from '../report-service';
import { listedRecordsUsual, type RecordsParameters } from './parameters';

type Packed = [listing: string, position: number, sort: string, id: string];

const shownDigits = 4;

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

/** Every page reflects the position of the first. */
export async function listRecords(
  reports: ReportService,
  book: string,
  kind: RecordKind,
  parameters: RecordsParameters,
): Promise<RecordPage<object>> {
  const { party, of: parent, from, to, search, order } = parameters;
  const [, asOf, ...place] = unpack(parameters) ?? [];
  const source = await reports.source(book, asOf === undefined ? momentOf(parameters) : { asOf });
  const today = todayIn(source.catalog.settings, reports.now);
  const isOverdue = parameters.overdue === 'true';
  const filter: RecordFilter = {
    ...{ party, parent, from, to, search, states: parameters.state?.split(',') },
    openOn: isOverdue || parameters.open === 'true' ? endOfTime : undefined,
    newestFirst: order === undefined ? !('complete' in kind) : order === 'descending',
  };
  const limit = Number(parameters.limit ?? listedRecordsUsual);
  const found: Identified[] = [];
  let after = asOf === undefined ? undefined : (place as RecordFilter['after']);
  do {
    const page = await source.records.page(kind, { ...filter, after }, limit - found.length);
    found.push(
      ...page.records.filter((record) => !isOverdue || ((record as Partial<Trade>).dueDate ?? today) < today),
    );
    after = page.next;
  } while (after !== undefined && found.length < limit);
  const next =
    after &&
    Buffer.from(JSON.stringify([digestOf(parameters), source.position, ...after] satisfies Packed)).toString(
      'base64url',
    );
  return {
    position: source.position,
    records: found.map((record) => presented(kind, kind === bankAccounts ? masked(record) : record)),
    next,
  };
}

function masked(record: Identified): object {
  const { accountNumber } = record as BankAccount;
  return { ...record, accountNumber: accountNumber && `…${accountNumber.slice(-shownDigits)}` };
}

function unpack(parameters: RecordsParameters): Packed | undefined {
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
