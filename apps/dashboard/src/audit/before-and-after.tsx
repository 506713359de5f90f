import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useSource } from '../data/source';
import { capitalised, inWords } from '../format/words';
import { Failure, Loading } from '../ui/states';
import { Table } from '../ui/table';
import { Data } from './events';

/** People count a list from 1. */
const fieldName = (path: (string | number)[]): string =>
  capitalised(
    path
      .map((step, at) =>
        typeof step === 'number' ? ` ${step + 1}` : `${at > 0 ? ', ' : ''}${inWords(step).toLowerCase()}`,
      )
      .join(''),
  );

/** Shows nothing for an event that only adds something. */
export function BeforeAndAfter({ position }: { position: number }): ReactNode {
  const { name, clientWith } = useSource();
  const { data, error, refetch } = useQuery({
    queryKey: [name, 'change', position],
    queryFn: ({ signal }) => clientWith(signal).audit.change(position),
  });
  if (data === undefined) return error ? <Failure error={error} retry={refetch} /> : <Loading />;
  return (
    data.changes.length > 0 && (
      <section>
        <h3>What changed</h3>
        <div className="card changes">
          <Table
            label="What changed"
            rows={data.changes}
            columns={[
              { title: 'Field', kind: 'text', cell: ({ path }) => fieldName(path) },
              { title: 'Before', kind: 'text', cell: ({ before }) => <Data of={before} /> },
              { title: 'After', kind: 'text', cell: ({ after }) => <Data of={after} /> },
            ]}
          />
        </div>
      </section>
    )
  );
}
