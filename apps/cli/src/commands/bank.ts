import { addDays } from '@counterfoil/calendar';
import type {
  BankClient,
  BankPage,
  BookClient,
  ImportRule,
  LineMapping,
  LinePart,
  StatementLine,
} from '@counterfoil/client';
import { isZero } from '@counterfoil/money';
import { UserError } from '@counterfoil/runtime';
import { plural } from '@counterfoil/text';
import { inColumns } from '../columns';
import { print } from '../output';
import { connectTo, whenProjected } from '../remote';
import { lineRow, reconciliationText } from './bank-text';
import { outlook, runOnJob, settle } from './import-statement';

interface OnBook {
  book: string;
}

const latest = { minPosition: 'latest' } as const;
const pageSize = 1_000;
const isLine = (id: string): boolean => id.startsWith('statement-line');

async function everyPage<Kept>(read: (paging: object) => Promise<BankPage<Kept>>): Promise<Kept[]> {
  const records: Kept[] = [];
  let cursor: string | undefined;
  do {
    const page = await read({ ...latest, limit: pageSize, cursor });
    records.push(...page.records);
    cursor = page.next;
  } while (cursor !== undefined);
  return records;
}

async function changeLine(
  book: string,
  act: (bank: BankClient) => Promise<StatementLine & { position: number }>,
): Promise<void> {
  const client = connectTo(book);
  const line = await act(client.bank);
  await whenProjected(client, line.position);
  await print(inColumns([lineRow(line)], [2], ''));
}

export async function listJobs({ book }: OnBook): Promise<void> {
  const rows = (await everyPage((paging) => connectTo(book).bank.jobs(paging))).map((job) => {
    const counts = Object.entries(job.counts).flatMap(([state, count]) =>
      count > 0 ? `${count} ${state}` : [],
    );
    return [
      job.id,
      job.name,
      job.account,
      job.from ? `${job.from} to ${job.to}` : '',
      job.state,
      counts.join(', '),
    ];
  });
  await print(inColumns(rows, [], ''));
}

export async function listLines(
  job: string | undefined,
  { book, json }: OnBook & { json?: boolean },
): Promise<void> {
  const { bank } = connectTo(book);
  if (job !== undefined) await bank.job(job, latest);
  const lines = await everyPage((paging) =>
    bank.lines({ ...paging, job, state: job ? undefined : ['pending', 'ready'] }),
  );
  if (!json && job === undefined && lines.length === 0) process.stderr.write('No line is waiting.\n');
  await print(json ? [`${JSON.stringify(lines, undefined, 2)}\n`] : inColumns(lines.map(lineRow), [2], ''));
}

export async function showLine(id: string, { book, days }: OnBook & { days?: number }): Promise<void> {
  const { bank } = connectTo(book);
  const line = await bank.line(id, latest);
  const { posted, documents } = await bank.candidates(id, { days });
  const entries = posted.map(({ date, amount, description, postings }) => [
    'entry',
    postings.map(({ entry }) => entry).join(' '),
    date,
    amount,
    description,
  ]);
  const open = documents.map((each) => [
    'document',
    each.id,
    each.date,
    each.open,
    `${each.number ?? ''} ${each.partyName}`,
  ]);
  await print([...inColumns([lineRow(line)], [2], ''), ...inColumns([...entries, ...open], [3])]);
}

export const mapLine = (
  id: string,
  account: string | undefined,
  { book, ...mapping }: OnBook & LineMapping,
): Promise<void> => changeLine(book, (bank) => bank.mapLine(id, { account, ...mapping }));

export const splitLine = (
  id: string,
  parts: LinePart[],
  { book, unbundled }: OnBook & { unbundled?: boolean },
): Promise<void> => changeLine(book, (bank) => bank.splitLine(id, { parts, unbundled }));

export const matchLine = (
  id: string,
  entries: string[],
  { book, days }: OnBook & { days?: number },
): Promise<void> =>
  changeLine(book, (bank) => bank.matchLine(id, { postings: entries.map((entry) => ({ entry })), days }));

export const applyLine = (
  id: string,
  documents: string[],
  { book, fee }: OnBook & { fee?: string },
): Promise<void> =>
  changeLine(book, (bank) =>
    bank.applyLine(id, { allocations: documents.map((document) => ({ document })), fee }),
  );

export const ignoreLine = (id: string, { book, reason }: OnBook & { reason?: string }): Promise<void> =>
  changeLine(book, (bank) => bank.ignoreLine(id, reason));

export async function post(
  id: string,
  { book, draft, unmapped, days }: OnBook & { draft?: boolean; unmapped?: boolean; days?: number },
): Promise<void> {
  const terms = { post: !draft, unmapped };
  if (isLine(id)) return changeLine(book, (bank) => bank.importLine(id, terms));
  const client = connectTo(book);
  await print([
    `${id}:\n`,
    ...(await settle(client, id, { ...terms, days })),
    ...(await outlook(client, id, true)),
  ]);
}

export async function undo(id: string, { book }: OnBook): Promise<void> {
  if (isLine(id)) return changeLine(book, (bank) => bank.undoLine(id));
  await print([`${plural(await runOnJob(connectTo(book), id, 'undo'), 'line')} undone\n`]);
}

export async function discard(id: string, { book }: OnBook): Promise<void> {
  await print([`${plural(await runOnJob(connectTo(book), id, 'discard'), 'line')} discarded\n`]);
}

const ruleRow = ({
  id,
  pattern,
  direction,
  ignore,
  account,
  customer,
  vendor,
  inactive,
}: ImportRule): string[] => [
  ...[id, pattern, direction ?? ''],
  inactive ? 'removed' : ignore ? 'ignore' : [account, customer, vendor].filter(Boolean).join(', '),
];

export async function saveRule(
  id: string,
  pattern: string | undefined,
  account: string | undefined,
  { book, remove = false, ...rest }: OnBook & LineMapping & { remove?: boolean },
): Promise<void> {
  await print(
    inColumns(
      [ruleRow(await connectTo(book).bank.saveRule(id, { ...rest, pattern, account, inactive: remove }))],
      [],
      '',
    ),
  );
}

export async function listRules({ book }: OnBook): Promise<void> {
  const rules = await everyPage((paging) => connectTo(book).bank.rules(paging));
  await print(inColumns(rules.filter(({ inactive }) => !inactive).map(ruleRow), [], ''));
}

async function banksNamed(client: BookClient, account: string | undefined): Promise<{ id: string }[]> {
  const all = await everyPage((paging) => client.business.list('bank-accounts', paging));
  const banks = all.filter(
    (bank) => account === undefined || [bank.id, bank.account, bank.name].includes(account),
  );
  if (all.length === 0)
    throw new UserError(`${client.book} has no bank account; importing a statement makes one`);
  if (banks.length === 0)
    throw new UserError(`the bank accounts are ${all.map((bank) => bank.account).join(', ')}`);
  return banks;
}

export async function reconcile(
  account: string | undefined,
  { book, json, ...given }: OnBook & { json?: boolean; date?: string; balance?: string },
): Promise<void> {
  const client = connectTo(book);
  const banks = await banksNamed(client, account);
  if (banks.length > 1 && given.balance !== undefined)
    throw new UserError('name the account that --balance is of');
  const reports = await Promise.all(banks.map(({ id }) => client.bank.reconciliation(id, given)));
  await print(json ? [`${JSON.stringify(reports, undefined, 2)}\n`] : reports.flatMap(reconciliationText));
}

export async function postOpening(name: string, { book }: OnBook): Promise<void> {
  const client = connectTo(book);
  const [{ id = '' } = {}] = await banksNamed(client, name);
  const { account, currency, opening, date } = await client.bank.reconciliation(id, latest);
  if (opening.bank === undefined) throw new UserError(`no statement of ${account} states a balance`);
  if (isZero(opening.difference ?? '0')) return print([`${account} already opens with ${opening.bank}\n`]);
  if (!isZero(opening.book))
    throw new UserError(
      `${account} opens with ${opening.book} in the book and ${opening.bank} at the bank; find the cause, and post it yourself`,
    );
  const day = addDays(opening.date ?? date, -1);
  const equity =
    (await client.accounts(latest)).accounts.find(({ use }) => use === 'opening-balances')?.account ??
    'Equity:Opening Balances';
  const postings = [
    { account, amount: { quantity: opening.bank, commodity: currency }, status: 'cleared' as const },
    { account: equity },
  ];
  const { position } = await client.post({
    date: day,
    description: 'Opening balance',
    kind: 'opening',
    postings,
  });
  await whenProjected(client, position);
  await print([`Posted ${opening.bank} to ${account} on ${day}, against ${equity}\n`]);
}
