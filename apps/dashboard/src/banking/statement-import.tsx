import type { BankFile, BankOptions, BankStatement, FileUpload } from '@counterfoil/client';
import { useState, type ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { usePlace } from '../data/address';
import { useWrite } from '../data/writes';
import { formatMoney, formatQuantity } from '../format/amounts';
import { formatDate } from '../format/dates';
import { capitalised, counted } from '../format/words';
import { holdsMoney } from '../records/pickers';
import { useChoices } from '../records/records';
import { AccountField } from '../ui/account-field';
import { Button } from '../ui/button';
import { Checkbox, given, SelectField } from '../ui/fields';
import { Facts } from '../ui/page';
import { ErrorNotice, Notice } from '../ui/states';
import { Table } from '../ui/table';

const linesShown = 8;

export function StatementImport({
  upload,
  file,
  onChange,
}: {
  upload: FileUpload;
  file: BankFile;
  onChange: (options: BankOptions) => void;
}): ReactNode {
  const navigate = useNavigate();
  const place = usePlace();
  const { run, isBusy, error } = useWrite();
  const [account, setAccount] = useState('');
  const [only, setOnly] = useState('');
  const { statements, decisions, warnings, format } = file;
  const chosen = statements.filter((_, at) => only === '' || only === String(at + 1));
  const isOne = chosen.length === 1;
  // With one bank account, or a number in the file, there is nothing to guess.
  const needsAccount =
    (useChoices('bank-accounts')?.length ?? 0) > 1 &&
    !chosen[0]?.account &&
    !chosen[0]?.ledgerAccounts?.length;
  async function stage(): Promise<void> {
    const request = {
      ...upload,
      account: isOne ? given(account) : undefined,
      statement: only ? Number(only) : undefined,
    };
    const staged = await run((client, key) => client.bank.stage(request, key), 'Statement staged');
    if (staged !== undefined)
      await navigate(place('bank', { job: staged.jobs.length === 1 ? staged.id : '' }));
  }
  return (
    <>
      {warnings.map((warning, at) => (
        <Warning key={at} warning={warning} onChange={onChange} />
      ))}
      {decisions.length > 0 && <Notice tone="info">Read with: {decisions.join('; ')}.</Notice>}
      {chosen.map((statement, at) => (
        <Statement key={at} statement={statement} />
      ))}
      {((/^(csv|xlsx?|qif)$/.test(format) && !upload.rules) || upload.negate) && (
        <Checkbox
          label="This file shows money going out as positive"
          value={upload.negate ?? false}
          onChange={(negate) => onChange({ negate })}
        />
      )}
      <ErrorNotice error={error} />
      <form
        className="filters"
        onSubmit={(event) => {
          event.preventDefault();
          void stage();
        }}
      >
        {statements.length > 1 && (
          <SelectField
            label="Statement"
            value={only}
            onChange={setOnly}
            options={[
              ['', `All ${statements.length}`],
              ...statements.map((own, at) => [String(at + 1), own.account ?? `Number ${at + 1}`] as const),
            ]}
          />
        )}
        {isOne && (
          <AccountField
            label="Account in the book"
            className="roomy"
            required={needsAccount}
            offers={holdsMoney}
            newRole="cash"
            placeholder={needsAccount ? 'Which one is it for?' : 'Found from the statement'}
            value={account}
            onChange={setAccount}
          />
        )}
        <Button kind="primary" isBusy={isBusy} type="submit">
          {isBusy
            ? 'Staging…'
            : `Stage ${counted(
                chosen.reduce((count, { lines }) => count + lines.length, 0),
                'line',
              )} for matching`}
        </Button>
      </form>
    </>
  );
}

/** The readers' advice names options of the command line. Here each is a button. */
const remedies: [advice: RegExp, label: string, options: BankOptions][] = [
  [
    /; (?:if [^;]*, give --negate|--negate reads them as money out)$/,
    'Read them as money out',
    { negate: true },
  ],
  [/, unless you give --column fee=none$/, 'No fees come on top', { columns: { fee: 'none' } }],
];

function Warning({
  warning,
  onChange,
}: {
  warning: string;
  onChange: (options: BankOptions) => void;
}): ReactNode {
  const [advice = /$^/, label, options] = remedies.find(([pattern]) => pattern.test(warning)) ?? [];
  return (
    <Notice
      tone="warn"
      action={
        options && (
          <Button isSmall onClick={() => onChange(options)}>
            {label}
          </Button>
        )
      }
    >
      {capitalised(warning.replace(advice, ''))}
    </Notice>
  );
}

function Statement({
  statement: { account, currency = '', closingBalance, lines },
}: {
  statement: BankStatement;
}): ReactNode {
  return (
    <>
      <Facts
        of={{
          'Bank account': account,
          Currency: currency,
          'Closing balance': closingBalance && formatMoney({ quantity: closingBalance, commodity: currency }),
        }}
      />
      <div className="card">
        <Table
          label="Lines of the statement"
          rows={lines.slice(0, linesShown)}
          columns={[
            { title: 'Date', cell: ({ date }) => formatDate(date) },
            { title: 'Description', kind: 'main', cell: ({ description }) => description },
            { title: 'Amount', kind: 'number', cell: ({ amount }) => formatQuantity(amount) },
          ]}
        />
        {lines.length > linesShown && (
          <p className="more muted">and {counted(lines.length - linesShown, 'more line')}</p>
        )}
      </div>
    </>
  );
}
