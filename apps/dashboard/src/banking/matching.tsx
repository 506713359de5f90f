import type { ImportJob, JobAction } from '@counterfoil/client';
import { useState, type ReactNode } from 'react';
import { Link } from 'react-router';
import { useFilters, usePlace } from '../data/address';
import { useBook } from '../data/book';
import { faultOfProblem, messageOfFault } from '../data/failures';
import { useRead } from '../data/reads';
import { useWrite } from '../data/writes';
import { formatCount } from '../format/amounts';
import { formatDays } from '../format/dates';
import { counted } from '../format/words';
import { Button } from '../ui/button';
import { FormDialog, Opens } from '../ui/dialog';
import { SelectField } from '../ui/fields';
import { Card, Page } from '../ui/page';
import { SearchField } from '../ui/search-field';
import { Empty, ErrorNotice, Loaded, Meter, Notice } from '../ui/states';
import { LineDrawer } from './line-drawer';
import { LineList, views } from './line-list';
import { bankTabs } from './tabs';

const jobsOffered = 100;

export function Matching(): ReactNode {
  const { may } = useBook();
  const place = usePlace();
  const { filters, setFilters } = useFilters();
  const jobs = useRead(['jobs'], (client, moment) => client.bank.jobs({ ...moment, limit: jobsOffered }));
  // Once shown, a statement stays in view when its last line is done.
  const [usual, setUsual] = useState<string>();
  const records = jobs.data?.records ?? [];
  const job =
    records.find(({ id }) => id === (filters.job ?? usual)) ??
    records.find(({ state }) => state === 'open') ??
    records[0];
  if (job !== undefined && job.id !== usual) setUsual(job.id);
  const importLink = may('write') && (
    <Link className="button" to={place('import')}>
      Import a statement
    </Link>
  );
  return (
    <Page
      title="Bank"
      subtitle="Tie each line of a statement to the book"
      tabs={bankTabs}
      actions={job && importLink}
    >
      <Loaded from={jobs}>
        {() =>
          job === undefined ? (
            <Card>
              <Empty icon="bank" title="No statement has been imported" action={importLink}>
                OFX, camt, MT940, BAI2, QIF, CSV and Excel statements are read.
              </Empty>
            </Card>
          ) : (
            <>
              <div className="filters">
                <SelectField
                  label="Statement"
                  className="grows"
                  value={job.id}
                  onChange={(id) => setFilters({ job: id })}
                  options={records.map(({ id, name, account, state }) => [
                    id,
                    `${name} · ${account}${state === 'complete' ? '' : ' · to do'}`,
                  ])}
                />
                <SearchField placeholder="Text or amount" />
                <SelectField
                  label="Show"
                  value={filters.show ?? ''}
                  options={Object.entries(views).map(([name, { label }]) => [name, label])}
                  onChange={(show) => setFilters({ show })}
                />
              </div>
              <Progress key={job.id} job={job} />
              <LineList key={`lines ${job.id}`} job={job} />
            </>
          )
        }
      </Loaded>
      {filters.line !== undefined && <LineDrawer key={filters.line} id={filters.line} />}
    </Page>
  );
}

function Progress({ job: { id, counts, lineCount, from, to, state } }: { job: ImportJob }): ReactNode {
  const { may } = useBook();
  const { run, isBusy, error } = useWrite();
  const [outcome, setOutcome] = useState<ImportJob['lastRun']>();
  const left = counts.pending + counts.ready;
  const action = (name: JobAction, label: string, terms = {}): ReactNode => (
    <Button
      isBusy={isBusy}
      onClick={() =>
        void run((client, key) => client.bank.runJob(id, name, terms, key)).then((job) =>
          setOutcome(job?.lastRun),
        )
      }
    >
      {label}
    </Button>
  );
  return (
    <Card
      title={
        left === 0 ? 'Every line is done' : `${formatCount(left)} of ${counted(lineCount, 'line')} to do`
      }
      aside={from && to && <span className="muted">{formatDays({ from, to })}</span>}
    >
      <div className="card-body stack">
        <Meter share={1 - left / Math.max(lineCount, 1)} label="Lines done" />
        {state === 'staging' && (
          <Notice tone="warn">
            Not every line of this file has been staged. If it stays so, import the file again.
          </Notice>
        )}
        {may('write') && left > 0 && (
          <div className="actions">
            {action('match', 'Match to entries')}
            {action('apply', 'Pay quoted invoices and bills')}
            {counts.ready > 0 &&
              action('import', `Post ${counted(counts.ready, 'ready line')}`, { post: true })}
            {counts.matched + counts.imported === 0 && (
              <Opens
                kind="quiet"
                dialog={(close) => (
                  <FormDialog
                    title="Discard this statement"
                    action="Discard"
                    done="Statement discarded"
                    isDangerous
                    onClose={close}
                    send={(client, key) => client.bank.runJob(id, 'discard', {}, key)}
                  >
                    <p>Its lines are set aside, and the file can be imported again.</p>
                  </FormDialog>
                )}
              >
                Discard
              </Opens>
            )}
          </div>
        )}
        <ErrorNotice error={error} />
        {outcome && (
          <Notice tone={outcome.failed > 0 ? 'warn' : 'info'}>
            {outcome.changed === 0
              ? 'No line had one sure answer.'
              : `${counted(outcome.changed, 'line')} done.`}{' '}
            {outcome.failures[0] &&
              `${formatCount(outcome.failed)} refused. ${messageOfFault(faultOfProblem(outcome.failures[0]))}`}
          </Notice>
        )}
      </div>
    </Card>
  );
}
