/** For each action on a whole job: which of its lines it suits, and what it does to each. */
import {
  applyLine,
  claimsIndex,
  discardLine,
  importLine,
  isOpen,
  linkKey,
  linkLine,
  matchableItems,
  matchItems,
  monthOf,
  monthsAround,
  OpenDocuments,
  prepareUndo,
  rulesFor,
  undoLine,
  usualMatchDays,
  type ImportJob,
  type LineChanges,
  type PostingLink,
  type StatementLine,
} from '@counterfoil/banking';
import { addDays } from '@counterfoil/calendar';
import type { JobAction, JobRunBody } from '@counterfoil/contract';
import { customers, vendors } from '@counterfoil/parties';
import type { UnitOfWork } from '@counterfoil/records';
import type { AccountScan } from './account-scan';

export interface Plan {
  lines: StatementLine[];
  linesPerCommit: number;
  /** Fetches at once what these lines need, and returns what is done to each. */
  begin(changes: LineChanges, lines: StatementLine[]): (line: StatementLine) => void;
  /** It cannot be done on a day that is locked. */
  isDated?: boolean;
}

export interface Planning {
  job: ImportJob;
  lines: StatementLine[];
  terms: JobRunBody;
  scan: () => Promise<AccountScan>;
  look: <Result>(read: (work: UnitOfWork) => Result) => Promise<Result>;
}

const isFree = (line: StatementLine): boolean => isOpen(line) && !line.review?.isHeld;

export const planners: Record<JobAction, (planning: Planning) => Plan | Promise<Plan>> = {
  async map({ job, lines, look }) {
    const applyRules = await look((work) => rulesFor(work, job.bankAccount));
    return {
      lines: lines.filter(
        (line) => line.state === 'pending' && line.parts === undefined && applyRules({ ...line }),
      ),
      linesPerCommit: 1_000,
      begin:
        (changes) =>
        ({ id }) =>
          changes.change(id, 'map', ['pending'], applyRules),
    };
  },

  async match({ job, lines: all, terms: { days = usualMatchDays }, scan, look }) {
    const lines = all.filter(isFree);
    const { postings, voided } =
      lines.length > 0 ? await scan() : { postings: [], voided: new Set<string>() };
    const [from, to] = [addDays(job.from ?? job.date, -days), addDays(job.to ?? job.date, days)];
    const own = postings.filter(({ commodity }) => commodity === job.currency);
    const claimsOf = ({ date }: Pick<PostingLink, 'date'>): string => claimsIndex(job.account, monthOf(date));
    const indexes = monthsAround(own.filter(({ date }) => date >= from && date <= to)).map((month) =>
      claimsIndex(job.account, month),
    );
    const claimed = await look((work) => {
      work.need({ indexes });
      return new Set(indexes.flatMap((index) => [...work.index(index).keys()]));
    });
    const matches = matchItems(
      lines,
      matchableItems(own, voided, (link) => claimed.has(linkKey(link))),
      days,
    );
    const linksOf = (line: StatementLine): PostingLink[] => matches.get(line)?.postings ?? [];
    return {
      lines: lines.filter((line) => matches.has(line)),
      linesPerCommit: 1_000,
      begin(changes, part) {
        changes.work.need({ indexes: [...new Set(part.flatMap(linksOf).map(claimsOf))] });
        return (line) => linkLine(changes, line.id, linksOf(line));
      },
    };
  },

  async apply({ job, lines: all, scan }) {
    const lines = all.filter(isFree);
    const documents = new OpenDocuments(
      lines.length > 0 ? (await scan()).documents.values() : [],
      job.currency,
    );
    const paid = new Map(
      lines.map((line) => [
        line,
        documents.take(line).map(({ id, open }) => ({ document: id, amount: open })),
      ]),
    );
    return {
      lines: lines.filter((line) => paid.get(line)?.length),
      // Each payment fetches what it needs as it goes, which runs its whole command again.
      linesPerCommit: 5,
      isDated: true,
      begin: (changes) => (line) => applyLine(changes, line.id, { allocations: paid.get(line) }),
    };
  },

  import: ({ lines, terms }) => ({
    lines: lines.filter(
      (line) => isFree(line) && (line.state === 'ready' || (terms.unmapped && line.parts === undefined)),
    ),
    linesPerCommit: 500,
    isDated: true,
    begin(changes, part) {
      const parts = part.flatMap((line) => line.parts ?? []);
      changes.work.needRecords(customers, new Set(parts.map(({ customer }) => customer)));
      changes.work.needRecords(vendors, new Set(parts.map(({ vendor }) => vendor)));
      return ({ id }) => importLine(changes, id, terms);
    },
  }),

  undo({ lines: all }) {
    const lines = all.filter(({ state }) => ['imported', 'matched', 'ignored'].includes(state)).reverse();
    return {
      lines,
      linesPerCommit: lines.some(({ payment }) => payment) ? 10 : 500,
      begin(changes, part) {
        prepareUndo(changes.work, part);
        return ({ id }) => undoLine(changes, id);
      },
    };
  },

  discard: ({ lines }) => ({
    lines: lines.filter((line) => isOpen(line) || line.state === 'ignored'),
    linesPerCommit: 1_000,
    begin:
      (changes) =>
      ({ id }) =>
        discardLine(changes, id),
  }),
};
