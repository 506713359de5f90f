/** Leads a new company through what it needs before its first entry. Each step saves by itself. */
import type { ReactNode } from 'react';
import { Link, useNavigate } from 'react-router';
import { useFilters, usePlace } from '../data/address';
import { Card, Page } from '../ui/page';
import { settingsTabs } from './settings';
import { AccountingStep, BankStep, DetailsStep, OpeningStep, TaxStep, type StepProps } from './setup-steps';

const steps: [name: string, title: string, Step: (props: StepProps) => ReactNode][] = [
  ['details', 'Details', DetailsStep],
  ['accounting', 'Year and numbers', AccountingStep],
  ['tax', 'Tax codes', TaxStep],
  ['bank', 'Bank account', BankStep],
  ['opening', 'Opening balances', OpeningStep],
];

export function Setup(): ReactNode {
  const { filters, changed } = useFilters();
  const navigate = useNavigate();
  const place = usePlace();
  const at = Math.max(
    0,
    steps.findIndex(([name]) => name === filters.step),
  );
  const [, title, Step] = steps[at] as (typeof steps)[number];
  const next = steps[at + 1]?.[0];
  return (
    <Page title="Set up your company" subtitle="Any step can be left for later" tabs={settingsTabs}>
      <ol className="steps" aria-label="Steps">
        {steps.map(([name, label], index) => (
          <li key={name}>
            <Link to={changed({ step: name })} aria-current={index === at ? 'step' : undefined}>
              {index + 1}. {label}
            </Link>
          </li>
        ))}
      </ol>
      <Card
        title={title}
        className="setup"
        aside={
          <span className="muted">
            Step {at + 1} of {steps.length}
          </span>
        }
      >
        <Step onDone={() => void navigate(next === undefined ? place('') : changed({ step: next }))} />
      </Card>
    </Page>
  );
}
