/** `convert`: a CSV file whose first row names its columns, as transactions. */
import { hash } from 'node:crypto';
import { parseDate, type IsoDate } from '@counterfoil/calendar';
import { DateValue, tagNamed } from '@counterfoil/expressions';
import { balancingRules, completePostings, type Entry, type PostingDraft } from '@counterfoil/ledger';
import { negateAmount, type Amount } from '@counterfoil/money';
import { compareText, InputError, quoted, readCsv, type CsvRow } from '@counterfoil/text';
import { entriesLike, latestFirst } from '../likeness';
import { groupBy } from './listing/line';
import { EntryPrinter } from './print-text';
import type { Request } from './request';

const fieldShapes = {
  posted: /posted/i,
  date: /date/i,
  code: /code/i,
  payee: /payee|desc|title/i,
  credit: /credit|amount/i,
  debit: /debit/i,
  cost: /cost/i,
  total: /total/i,
  note: /note/i,
};
type Field = keyof typeof fieldShapes;

export async function* convertText(request: Request): AsyncIterable<string> {
  const { file, source } = request.input;
  const [path] = request.words;
  if (path === undefined) throw new InputError('convert needs the name of a CSV file');
  const text = file?.host.files(request.value('encoding')).read(path);
  if (text === undefined) throw new InputError(`there is no file ${quoted(path)}`);
  const [header, ...rows] = readCsv(text, path, { separator: ',', isLenient: true }).filter(
    ({ raw }) => !raw.startsWith('#'),
  );
  const earlier = await latestFirst(source);
  const known = new Set(earlier.map((entry) => tagNamed(entry, 'UUID')));
  const converter = new Converter(request, header?.cells ?? [], earlier);
  const entries = rows
    .filter(({ raw }) => !known.has(hash('sha1', raw)))
    .map((row) => {
      try {
        return converter.entryOf(row);
      } catch (error) {
        throw error instanceof InputError
          ? new InputError(`${path}:${row.line}: ${error.message}\n  ${row.line} | ${row.raw}`)
          : error;
      }
    });
  const printer = new EntryPrinter(request, false);
  yield entries.map(({ entry, tags }) => printer.entry(entry, tags)).join('\n');
}

class Converter {
  private readonly fields: (Field | undefined)[];
  private readonly ownAccount: string;

  constructor(
    private readonly request: Request,
    private readonly names: string[],
    private readonly earlier: Entry[],
  ) {
    this.fields = names.map((name) =>
      (Object.keys(fieldShapes) as Field[]).find((field) => fieldShapes[field].test(name)),
    );
    this.ownAccount = request.value('account') ?? 'Equity:Unknown';
  }

  entryOf({ cells, raw }: CsvRow): { entry: Entry; tags: string[] } {
    const { request } = this;
    const { payeeRules } = request.input.file?.source.journal ?? {};
    const cell = (field: Field): string | undefined =>
      cells.findLast((text, index) => this.fields[index] === field && text.trim() !== '')?.trim();
    const [credit, debit, cost, total] = (['credit', 'debit', 'cost', 'total'] as const).map((field) =>
      this.amount(cell(field)),
    );
    if (credit !== undefined && debit !== undefined)
      throw new InputError('the row has both a credit and a debit');
    const signed = credit ?? (debit && negateAmount(debit));
    if (signed === undefined) throw new InputError('the row has no amount');
    const amount = request.has('invert') ? negateAmount(signed) : signed;
    const written = cell('payee') ?? '';
    const description = payeeRules?.aliases.find(([alias]) => alias.test(written))?.[1] ?? written;
    const account =
      payeeRules?.accounts.find(([payee]) => payee.test(description))?.[1] ?? this.guessAccount(description);
    const drafts: PostingDraft[] = [
      { account, amount, totalPrice: cost },
      { account: this.ownAccount, amount: cost ? undefined : negateAmount(amount), assertion: total },
    ];
    const completion = completePostings(drafts, balancingRules.ledger, () => undefined);
    if (!completion.ok) throw new InputError(completion.refusal.detail);

    const tags = this.names.flatMap((name, index) =>
      this.fields[index] === undefined && name && cells[index]?.trim()
        ? `${name.trim()}: ${cells[index].trim()}`
        : [],
    );
    const imported = request.environment.display.text(new DateValue(request.today));
    if (request.has('rich-data'))
      tags.push(`CSV: ${raw}`, `Imported: ${imported}`, `UUID: ${hash('sha1', raw)}`);
    const [note, posted] = [cell('note'), cell('posted')];
    const entry: Entry = {
      ...{
        date: this.date(cell('date') ?? ''),
        auxDate: posted && this.date(posted),
        status: 'cleared',
        code: cell('code'),
        description,
      },
      ...(note && { note, written: { note } }),
      postings: completion.postings,
    };
    return { entry, tags: tags.sort((a, b) => compareText(a.toLowerCase(), b.toLowerCase())) };
  }

  private guessAccount(payee: string): string {
    const alike = this.request.has('auto-match') ? entriesLike(payee, this.earlier) : [];
    const accounts = alike.flatMap(({ postings }) =>
      postings
        .filter(({ account, kind }) => account !== this.ownAccount && !kind)
        .map(({ account }) => account),
    );
    const [mostUsed] = [...groupBy(accounts, (account) => account)].sort(
      ([, a], [, b]) => b.length - a.length,
    );
    return mostUsed?.[0] ?? 'Expenses:Unknown';
  }

  private date(text: string): IsoDate {
    return (
      this.request.environment.syntax.readDate?.(text) ??
      parseDate(text, Number(this.request.today.slice(0, 4)))
    );
  }

  private amount(text: string | undefined): Amount | undefined {
    if (text === undefined) return undefined;
    const written = this.request.environment.syntax.scanAmount(text, 0);
    if (written?.end !== text.length) throw new InputError(`${quoted(text)} is not an amount`);
    const usual = [...this.request.input.source.catalog.all('commodity')].find(
      ([, { isDefault }]) => isDefault,
    )?.[0];
    return { ...written.amount, commodity: written.amount.commodity || (usual ?? '') };
  }
}
