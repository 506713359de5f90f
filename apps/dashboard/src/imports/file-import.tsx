/** Asks the server what a file is, and lets the user settle what it cannot tell. */
import { ProblemError, type BankOptions, type FileUpload } from '@counterfoil/client';
import { useQuery } from '@tanstack/react-query';
import { useId, useState, type ReactNode } from 'react';
import { codeOf, messageOf } from '../data/failures';
import { useSource } from '../data/source';
import { Button } from '../ui/button';
import { Card } from '../ui/page';
import { Failure, Loading, Notice } from '../ui/states';
import { InvoiceImport } from '../inbox/invoice-import';
import { JournalImport } from './journal-import';
import { StatementImport } from '../banking/statement-import';

const isJournal = ({ name }: File): boolean => /\.(journal|ledger|hledger|j|timeclock|timedot)$/i.test(name);
const isRules = ({ name }: File): boolean => /\.rules$/i.test(name);
const choiceNames: Record<string, string> = {
  dmy: 'Day first',
  mdy: 'Month first',
  '.': 'A point is the decimal mark',
  ',': 'A comma is the decimal mark',
  true: 'Money going out is positive',
  false: 'The signs are right as they are',
  'fee=none': 'No fees come on top',
  'direction=none': 'Take the amounts as they are written',
};

function nameOfColumnChoice(choice: string): string {
  const [, role = '', column = ''] = /^(\w+)=(.*)$/s.exec(choice) ?? [];
  const [, marked, marks] = (role === 'direction' && /^([^:]*):(.*)$/s.exec(column)) || [];
  if (marks !== undefined) return `“${marks.replaceAll('|', '” or “')}” in “${marked}” is money out`;
  if (role === 'fee') return `Fees in “${column}” come on top`;
  return `Take the ${role === 'in' || role === 'out' ? `money ${role}` : role} from “${column}”`;
}

export function FileImport({ files }: { files: File[] }): ReactNode {
  const [file, other] = files.filter((each) => !isRules(each));
  return file === undefined || other !== undefined || isJournal(file) ? (
    <JournalImport files={files} />
  ) : (
    <Examined file={file} rules={files.filter(isRules)} />
  );
}

function Examined({ file, rules }: { file: File; rules: File[] }): ReactNode {
  const { clientWith } = useSource();
  const [options, setOptions] = useState<BankOptions>({});
  const { data, error, refetch } = useQuery({
    queryKey: ['file preview', useId(), options],
    async queryFn({ signal }) {
      const texts = await Promise.all(rules.map(async (own) => ({ path: own.name, text: await own.text() })));
      const upload: FileUpload = {
        ...options,
        name: file.name,
        content: new Uint8Array(await file.arrayBuffer()),
        rules: texts.length > 0 ? texts : undefined,
      };
      return { upload, preview: await clientWith(signal).bank.previewFile(upload) };
    },
    gcTime: 0,
    structuralSharing: false,
  });
  if (data?.preview.kind === 'journal') return <JournalImport files={[file]} />;
  const settle = (changes: BankOptions): void =>
    setOptions({
      ...options,
      ...changes,
      columns: changes.columns ? { ...options.columns, ...changes.columns } : options.columns,
    });
  return (
    <Card title={file.name}>
      <div className="card-body stack">
        {data?.preview.kind === 'statement' && (
          <StatementImport upload={data.upload} file={data.preview} onChange={settle} />
        )}
        {data?.preview.kind === 'einvoice' && <InvoiceImport {...data.preview} original={data.upload} />}
        {!data && !error && <Loading />}
        {error &&
          (error instanceof ProblemError && codeOf(error) === 'ambiguous_file' ? (
            <Question error={error} onAnswer={settle} />
          ) : (
            <Failure error={error} retry={refetch} />
          ))}
      </div>
    </Card>
  );
}

function Question({
  error,
  onAnswer,
}: {
  error: ProblemError;
  onAnswer: (options: BankOptions) => void;
}): ReactNode {
  const { option, choices } = error.problem as ProblemError['problem'] & {
    option: keyof BankOptions;
    choices: string[];
  };
  const answerFor = (choice: string): BankOptions => {
    const [, role = '', column] = /^(\w+)=(.*)$/.exec(choice) ?? [];
    if (option === 'negate') return { negate: choice === 'true' };
    return { [option]: option === 'columns' ? { [role]: column } : choice };
  };
  return (
    <>
      {/* The rest of the message is advice for the command line. */}
      <Notice tone="warn">{messageOf(error).replace(/; give --.*/s, '.')} Which is it?</Notice>
      <div className="actions">
        {choices.map((choice) => (
          <Button key={choice} onClick={() => onAnswer(answerFor(choice))}>
            {choiceNames[choice] ?? (option === 'columns' ? nameOfColumnChoice(choice) : choice)}
          </Button>
        ))}
      </div>
    </>
  );
}
