import { ProblemError, type ImportAnswer, type ImportRequest } from '@counterfoil/client';
import type { Dialect } from '@counterfoil/ledger';
import { decodeText, InputError } from '@counterfoil/text';
import { useQuery } from '@tanstack/react-query';
import { useId, useState, type ReactNode } from 'react';
import { Link } from 'react-router';
import { usePlace } from '../data/address';
import { useBook } from '../data/book';
import { codeOf, messageOf } from '../data/failures';
import { useSource } from '../data/source';
import { useWrite } from '../data/writes';
import { formatCount } from '../format/amounts';
import { counted, inWords } from '../format/words';
import { Button } from '../ui/button';
import { Checkbox, given, SelectField, TextField, useFields } from '../ui/fields';
import { Card } from '../ui/page';
import { ErrorNotice, Loading, Meter, Notice } from '../ui/states';
import { Table } from '../ui/table';
import { adoptJournalCurrency } from './journal-currency';

const encodings = [
  ['', 'Unicode'],
  ['windows-1252', 'Western European'],
  ['windows-1250', 'Central European'],
  ['windows-1251', 'Cyrillic'],
  ['shift_jis', 'Japanese'],
  ['gbk', 'Simplified Chinese'],
] as const;

async function textsOf(files: File[], encoding: string | undefined): Promise<ImportRequest['files']> {
  const read = async (file: File): Promise<ImportRequest['files'][number]> => {
    try {
      return { path: file.name, text: decodeText(new Uint8Array(await file.arrayBuffer()), encoding) };
    } catch (error) {
      throw error instanceof InputError
        ? new InputError(`"${file.name}" is not text in this encoding. Choose the one that it was saved in.`)
        : error;
    }
  };
  const texts = await Promise.all(files.map(read));
  // The journal comes first: the file that no other names.
  const includes = texts.flatMap(({ text }) => text.match(/^[!@]?include\s.*/gm) ?? []);
  const isSecondary = ({ path }: { path: string }): number =>
    Number(path.endsWith('.rules') || includes.some((line) => line.includes(path)));
  const includesOthers = ({ text }: { text: string }): number => Number(/^[!@]?include\s/m.test(text));
  const sorted = texts.sort(
    (a, b) => isSecondary(a) - isSecondary(b) || includesOthers(b) - includesOthers(a),
  );
  const stray = includes.some((line) => /[*?[]/.test(line))
    ? undefined
    : sorted.slice(1).find((file) => !isSecondary(file));
  if (stray !== undefined)
    throw new InputError(
      `"${stray.path}" is not included by "${sorted[0]?.path ?? ''}". Import them one at a time.`,
    );
  return sorted;
}

export function JournalImport({ files }: { files: File[] }): ReactNode {
  const { clientWith } = useSource();
  const place = usePlace();
  const [options, bind] = useFields({ dialect: '', encoding: '', source: '', amend: false });
  const [progress, setProgress] = useState(0);
  const [result, setResult] = useState<ImportAnswer & { currency?: string }>();
  const { lastDay, settings, may } = useBook();
  const takesCurrency = lastDay === undefined && !settings.strict && may('administer');
  const { run, isBusy, error: failure } = useWrite();
  const { data, error, isFetching } = useQuery({
    queryKey: ['journal preview', useId(), options],
    async queryFn({ signal }) {
      const { dialect, encoding, source, amend } = options;
      const request = {
        files: await textsOf(files, given(encoding)),
        dialect: given(dialect) as Dialect | undefined,
        source: given(source),
        amend,
      };
      return { request, summary: await clientWith(signal).previewJournal(request) };
    },
    gcTime: 0,
    enabled: result === undefined && !isBusy,
  });
  const start = async (request: ImportRequest): Promise<void> => {
    const answer = await run(async (client) => {
      const imported = await client.importJournal(request, (done, total) =>
        setProgress(done / Math.max(total, 1)),
      );
      // The import stands, whatever becomes of this.
      const adopted =
        takesCurrency && (await adoptJournalCurrency(client, imported.position).catch(() => undefined));
      return { ...imported, ...adopted };
    });
    setResult(answer);
  };
  const title = data?.request.files[0]?.path ?? files[0]?.name;
  if (result !== undefined)
    return (
      <Card title={title}>
        <div className="card-body stack">
          <Notice tone="good" action={<Link to={place('register')}>Open the register</Link>}>
            Imported: {counted(result.entries.added, 'entry', 'entries')} added.
            {result.currency && ` The book’s currency is now ${result.currency}, as in the journal.`}
          </Notice>
          <Counts summary={result} />
        </div>
      </Card>
    );
  const hasNews =
    data !== undefined &&
    (['entries', 'prices', 'budgets'] as const).some(
      (kind) => data.summary[kind].added + data.summary[kind].edited + data.summary[kind].removed > 0,
    );
  return (
    <Card
      title={title}
      aside={
        data && (
          <span className="muted">
            Read as {data.summary.dialect === 'ledger' ? 'a Ledger' : 'an hledger'} journal
          </span>
        )
      }
    >
      <div className="card-body stack">
        <fieldset className="filters" disabled={isBusy}>
          <SelectField
            label="Dialect"
            options={[
              ['', 'Whichever reads it'],
              ['ledger', 'Ledger'],
              ['hledger', 'hledger'],
            ]}
            {...bind('dialect')}
          />
          <SelectField label="Encoding" options={encodings} {...bind('encoding')} />
          <TextField label="Source name" placeholder={title} isDeferred {...bind('source')} />
        </fieldset>
        {isFetching && <Loading />}
        {error && <Refusal error={error} />}
        {(options.amend || codeOf(error) === 'import_changed') && (
          <Checkbox
            label="Reverse what was edited or removed, and post what replaces it"
            {...bind('amend')}
          />
        )}
        {data && <Counts summary={data.summary} />}
        {data && !hasNews && (
          <Notice tone="info">The book has every entry, price and budget of this file.</Notice>
        )}
        <ErrorNotice error={failure} />
        {isBusy && <Meter share={progress} label="Progress of the import" />}
        {data && (
          <div className="actions">
            <Button kind="primary" isBusy={isBusy} onClick={() => void start(data.request)}>
              {isBusy ? 'Importing…' : 'Import'}
            </Button>
          </div>
        )}
      </div>
    </Card>
  );
}

function Counts({ summary }: { summary: ImportAnswer }): ReactNode {
  const column = (title: string, count: keyof ImportAnswer['entries'], isExtra = false) =>
    ({
      title,
      kind: 'number',
      isExtra: isExtra && summary.entries[count] === 0,
      cell: (kind: 'entries' | 'prices' | 'budgets') => formatCount(summary[kind][count]),
    }) as const;
  return (
    <div className="card">
      <Table
        label="What the file holds"
        rows={['entries', 'prices', 'budgets'] as const}
        columns={[
          { title: 'Kind', kind: 'main', cell: inWords },
          column('New', 'added'),
          column('Already there', 'unchanged'),
          column('Edited', 'edited', true),
          column('Removed', 'removed', true),
        ]}
      />
    </div>
  );
}

/** A journal's problems quote its lines, so they keep their layout. */
function Refusal({ error }: { error: Error }): ReactNode {
  const changes =
    (error instanceof ProblemError &&
      (error.problem.changes as { change: string; was: string }[] | undefined)) ||
    [];
  return (
    <Notice tone="bad">
      {codeOf(error) === 'invalid_journal' ? <pre>{error.message}</pre> : messageOf(error)}
      {changes.length > 0 && (
        <ul>
          {changes.map(({ change, was }, at) => (
            <li key={at}>
              {inWords(change)}: {was}
            </li>
          ))}
        </ul>
      )}
    </Notice>
  );
}
