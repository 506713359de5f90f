import type { BookClient, HistoryAnswer, MomentParameters } from '@counterfoil/client';
import type { ReactNode } from 'react';
import { useRead } from '../data/reads';
import { happened } from '../format/words';
import { Loaded } from '../ui/states';
import { recorded } from './events';

/** Who did what to an entry or a document, and when. */
export function History({
  subject,
  read,
}: {
  subject: string[];
  read: (client: BookClient, moment: MomentParameters) => Promise<HistoryAnswer>;
}): ReactNode {
  const history = useRead(['history', subject], read);
  return (
    <section>
      <h3>History</h3>
      <Loaded from={history}>
        {({ steps }) => (
          <ol className="timeline">
            {steps.map((step) => (
              <li key={step.position}>
                {happened(step.action)}
                <small>{recorded(step)}</small>
              </li>
            ))}
          </ol>
        )}
      </Loaded>
    </section>
  );
}
