/** Master records are what documents refer to. They are changed in place, and never post. */
import { patched, refuse, type Patch, type RecordKindName } from '@counterfoil/ledger';
import { titleOf, type Identified, type RecordColumns, type RecordKind } from './kind';
import type { UnitOfWork } from './unit-of-work';

export interface Master extends Identified {
  name: string;
  /** It cannot go on new documents. */
  inactive?: boolean;
  /** It is left out of pickers. */
  hidden?: boolean;
  data?: object;
}

export interface MasterKind<
  Kept extends Master = Master,
  Name extends RecordKindName = RecordKindName,
> extends RecordKind<Kept, Name> {
  /** Checks a record and fills in what was left out. */
  complete(work: UnitOfWork, record: Kept, before: Kept | undefined): void;
}

export type MasterInput<Kept extends Master> = Patch<Omit<Kept, 'id' | 'number'>>;

export function masterColumns(
  { name, inactive, hidden }: Master,
  ...text: (string | undefined)[]
): RecordColumns {
  return {
    sort: name.toLowerCase(),
    state: inactive ? 'inactive' : hidden ? 'hidden' : 'active',
    text: [name, ...text],
  };
}

/** Changes the record with this id, or makes it. Without an id it gets one. */
export function saveMaster<Kept extends Master>(
  work: UnitOfWork,
  kind: MasterKind<Kept>,
  id: string | undefined,
  input: MasterInput<Kept>,
): Kept {
  const before = id === undefined ? undefined : work.get(kind, id);
  if (id !== undefined && before === undefined && new RegExp(`^${kind.name}-\\d+(-\\d+)?$`).test(id))
    refuse(
      'record_not_found',
      `the book has no ${titleOf(kind)} ${id}, and ids of that form are ours to give`,
    );
  const record = { ...patched(before, input as Patch<Kept>), id: id ?? work.newId(kind) };
  if (record.name === undefined) refuse('invalid_request', 'it is required', 'name');
  kind.complete(work, record, before);
  work.save(kind, record, before ? 'edit' : 'create');
  return record;
}

export function activeMaster<Kept extends Master>(
  work: UnitOfWork,
  kind: RecordKind<Kept>,
  name: string,
  field: string,
): Kept {
  const record = work.get(kind, name) ?? work.copyOf(kind, name, field);
  return record.inactive
    ? refuse('inactive_record', `the ${titleOf(kind)} ${record.name} is not active`, field)
    : record;
}

/** `index` lists the records that have had the value. */
export function checkUnique<Kept extends Master>(
  work: UnitOfWork,
  kind: RecordKind<Kept>,
  record: Kept,
  field: keyof Kept & string,
  index: string,
): void {
  const other = work
    .listed(kind, index)
    .find((known) => known.id !== record.id && known[field] === record[field]);
  if (other !== undefined) refuse('duplicate_record', `${other.name} already has it`, field);
}
