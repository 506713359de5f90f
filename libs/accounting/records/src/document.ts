/** What all documents share: states, and the actions that each state allows. */
import { addDays, type IsoDate } from '@counterfoil/calendar';
import { refuse, type Catalog, type RecordAction, type RecordKindName } from '@counterfoil/ledger';
import type { Quantity } from '@counterfoil/money';
import { titleOf, type Identified, type RecordKind } from './kind';
import type { UnitOfWork } from './unit-of-work';

export const documentLinesMax = 5_000;
/** Each event carries its document's whole history, so what a document takes in the log grows with the square of this. */
export const documentActionsMax = 1_000;

export const sides = ['sale', 'purchase'] as const;
export type Side = (typeof sides)[number];

export const documentStates = [
  'draft',
  'in-review',
  'approved',
  'posted',
  'paid',
  'fulfilled',
  'completed',
  'canceled',
  'void',
] as const;
export type DocumentState = (typeof documentStates)[number];

export interface Annotated {
  externalId?: string;
  source?: string;
  /** Markdown. */
  notes?: string;
  /** Free-form data of the sender's. */
  data?: object;
  /** The ids of its files, such as the scan of a bill. */
  attachments?: string[];
}

export interface Document extends Identified, Annotated {
  /** The id of the inbox message that brought it. */
  messageId?: string;
  state: DocumentState;
  /**
   * The date of its creation or, once it is approved, of its approval. A bill or a vendor's credit note keeps
   * the date that it was given, and `dates.approved` is the day on which it was posted.
   */
  date: IsoDate;
  /** When each state was last reached. */
  dates: Partial<Record<DocumentState, IsoDate>>;
}

export interface TaxFigures {
  code: string;
  base: Quantity;
  tax: Quantity;
  /** Output tax on a purchase under reverse charge. */
  selfAssessed?: Quantity;
}

/** What one action changed. Reports as of a date add these up. */
export interface HistoryStep {
  date: IsoDate;
  action: RecordAction;
  /** The payment or credit note behind it. */
  by?: string;
  byNumber?: string;
  reason?: string;
  /** The change in what the party owes us (for a vendor, what we owe them), in the document's currency. */
  open: Quantity;
  /** The same change at its carrying amount in the book's currency, if the document's is another. */
  value?: Quantity;
  taxes?: TaxFigures[];
  /** If it changed tax, the book's position when it was decided. That tells which returns were filed by then. */
  after?: number;
  /** The change in the value of stock that has moved but is not in the accounts yet. */
  unrecognised?: Quantity;
  /** What it moved from the deferred account to the control account, because an action was entered behind it. */
  reclassified?: Quantity;
  /** By account and debit positive, how a corrected share changed the tax that waits for payment. */
  pendingTax?: Record<string, Quantity>;
  entries: string[];
}

export interface Dated {
  date?: IsoDate;
}

/** What can be asked of a document. `settle` is recorded as the `progress` and `pay` that it stands for. */
export type DocumentAction<Name extends RecordKindName = RecordKindName> =
  RecordAction<Name> | (Name extends 'invoice' | 'bill' ? 'settle' : never);

type AllowedStates = Partial<Record<DocumentAction, DocumentState[]>>;

export interface DocumentKind<
  Kept extends Document = Document,
  Name extends RecordKindName = RecordKindName,
> extends RecordKind<Kept, Name> {
  /** By action, the states that allow it. */
  actions: AllowedStates;
  /** The actions that its state allows, but that have nothing to act on or are blocked by something else. */
  unavailableActions?(document: Kept): (DocumentAction | false)[];
}

export const reviewActions: AllowedStates = {
  edit: ['draft'],
  'add-lines': ['draft'],
  submit: ['draft'],
  return: ['in-review'],
  cancel: ['draft', 'in-review'],
  approve: ['in-review'],
};

export const isLive = ({ state }: Pick<Document, 'state'>): boolean =>
  state !== 'canceled' && state !== 'void';
export const hasEffect = (document: Pick<Document, 'state'>): boolean =>
  isLive(document) && document.state !== 'draft' && document.state !== 'in-review';
/** The day on which it reached the accounts. Nothing can settle it earlier. */
export const postingDateOf = ({ date, dates }: Pick<Document, 'date' | 'dates'>): IsoDate =>
  dates.approved ?? date;
export const nameOf = ({ number, id }: Identified): string => number ?? id;

export function actionsOf<Kept extends Document>(kind: DocumentKind<Kept>, document: Kept): DocumentAction[] {
  const unavailable = kind.unavailableActions?.(document) ?? [];
  return (Object.keys(kind.actions) as DocumentAction[]).filter(
    (action) => kind.actions[action]?.includes(document.state) && !unavailable.includes(action),
  );
}

export function newDocument(
  work: UnitOfWork,
  kind: RecordKind,
  state: DocumentState,
  date: IsoDate,
  given: Annotated,
): Document {
  const { externalId, source, notes, data, attachments } = given;
  const [id, { messageId }] = [work.newId(kind), work];
  return {
    id,
    state,
    date,
    dates: { [state]: date },
    externalId,
    source,
    messageId,
    notes,
    data,
    attachments,
  };
}

export function annotate(document: Document, given: Annotated): void {
  for (const field of ['externalId', 'source', 'notes', 'data', 'attachments'] as const)
    if (given[field] !== undefined) Reflect.set(document, field, given[field]);
}

/** A copy of the document, if its state allows the action. */
export function documentFor<Kept extends Document, Name extends RecordKindName>(
  work: UnitOfWork,
  kind: DocumentKind<Kept, Name>,
  name: string,
  action: DocumentAction<NoInfer<Name>>,
  field?: string,
): Kept {
  const document = work.copyOf(kind, name, field);
  const states: DocumentState[] = kind.actions[action] ?? [];
  if (!states.includes(document.state)) {
    const allowed = actionsOf(kind, document);
    refuse(
      'wrong_state',
      `the ${titleOf(kind)} ${nameOf(document)} is ${document.state}, and "${action}" needs it ${states.join(' or ')}` +
        (allowed.length > 0 ? `; now it takes ${allowed.join(', ')}` : ''),
      field,
    );
  }
  return document;
}

/**
 * Refuses the action that the history ends with, if it is one too many. Callers let through what closes a document
 * or undoes an action, so that a full one, or a longer one from before the limit, can always be put right.
 */
export function checkActionCount(
  kind: Pick<RecordKind, 'name'>,
  document: Identified & { history: { action: string }[] },
  wayOut: string,
): void {
  const { history } = document;
  if (history.length <= documentActionsMax) return;
  if (history.filter(({ action }) => action !== 'recost').length > documentActionsMax)
    refuse(
      'too_many_actions',
      `the ${titleOf(kind)} ${nameOf(document)} has had the ${documentActionsMax} actions that a document may have; ${wayOut}`,
    );
}

export type DraftEdit = 'edit' | 'add-lines';

/** The draft that is named, or a new one, with the date and notes that are given. */
export function draftFor<Kept extends Document>(
  work: UnitOfWork,
  kind: DocumentKind<Kept>,
  name: string | undefined,
  action: DraftEdit,
  input: Annotated & Dated,
): { before?: Kept; document: Document } {
  const before = name === undefined ? undefined : documentFor(work, kind, name, action);
  const document = before ?? newDocument(work, kind, 'draft', work.today, input);
  if (work.messageId !== undefined) document.messageId = work.messageId;
  annotate(document, input);
  if (input.date !== undefined) reach(document, 'draft', (document.date = input.date));
  return { before, document };
}

/** `add-lines` appends, and any other action replaces. */
export function linesAfter<Line>(action: DraftEdit, before: Line[] = [], given?: Line[]): Line[] {
  const lines = action === 'add-lines' ? [...before, ...(given ?? [])] : (given ?? before);
  return lines.length > documentLinesMax
    ? refuse('invalid_request', `a document has at most ${documentLinesMax}`, 'lines')
    : lines;
}

export function reach(document: Document, state: DocumentState, date: IsoDate): void {
  document.state = state;
  document.dates[state] = date;
}

/** The steps of review, which post nothing. `check` runs before a submission. */
export function review<Kept extends Document>(
  work: UnitOfWork,
  kind: DocumentKind<Kept>,
  name: string,
  action: 'submit' | 'return' | 'cancel',
  { date = work.today }: Dated,
  check?: (document: Kept) => void,
): void {
  const document = documentFor(work, kind, name, action);
  if (action === 'submit') check?.(document);
  reach(document, ({ submit: 'in-review', return: 'draft', cancel: 'canceled' } as const)[action], date);
  work.save(kind, document, action);
}

/** The date of an action: in an unlocked period, and not before `earliest`, the date of its `cause`. */
export function dateFrom(
  work: UnitOfWork,
  given: IsoDate | undefined,
  earliest: IsoDate,
  cause: string,
): IsoDate {
  const date = work.openDate(given ?? (work.today < earliest ? earliest : work.today));
  return date < earliest
    ? refuse('date_too_early', `${date} is before ${cause}, on ${earliest}`, 'date')
    : date;
}

/** A correction of cost is no change of the document's own, so it holds no action back. */
export function lastDateOf({
  date,
  history,
}: {
  date: IsoDate;
  history: { date: IsoDate; action?: string }[];
}): IsoDate {
  return history.reduce(
    (last, step) => (step.date > last && step.action !== 'recost' ? step.date : last),
    date,
  );
}

/** The day after the last lock. Without a lock it is empty, which sorts before every date. */
export function firstOpenDay({ locks }: Catalog): IsoDate {
  const lock = locks.at(-1);
  return lock === undefined ? '' : addDays(lock.date, 1);
}
