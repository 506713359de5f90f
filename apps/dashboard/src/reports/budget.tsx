import { startOf } from '@counterfoil/calendar';
import type { BudgetsAnswer } from '@counterfoil/client';
import { accountDepth } from '@counterfoil/ledger';
import { negateAmount, type Amount } from '@counterfoil/money';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { usePlace } from '../data/address';
import { useAccounts, useBook } from '../data/book';
import { PeriodPicker, usePeriod } from '../data/period';
import { useRead } from '../data/reads';
import { formatMoney, parseAmount, placesOf } from '../format/amounts';
import { formatMonth, withDatesFormatted } from '../format/dates';
import { capitalised, leafOf } from '../format/words';
import { AccountField } from '../ui/account-field';
import { Chart, Legend, type Series } from '../ui/chart';
import { FormDialog, Opens } from '../ui/dialog';
import { AmountField, SelectField, TextField, useFields } from '../ui/fields';
import { Money } from '../ui/money';
import { Card, inCurrency, Page } from '../ui/page';
import { Empty, Loaded } from '../ui/states';
import { Indented, Table } from '../ui/table';
import { BudgetUse, useBudget } from './budget-lines';

const series: Series[] = [
  { name: 'Spent', colour: 'second', shape: 'bar' },
  { name: 'Budgeted', colour: 'third', shape: 'line' },
];
const postingsNamed = 4;

export function Budget(): ReactNode {
  const { currency, may } = useBook();
  const place = usePlace();
  const period = usePeriod('year');
  const budget = useBudget(period.range);
  const own = (amounts: Amount[]): string =>
    amounts.find(({ commodity }) => commodity === currency)?.quantity ?? '0';
  return (
    <Page
      title="Budget"
      subtitle={`Planned against actual${inCurrency(currency)}`}
      filters={<PeriodPicker period={period} hasAllTime />}
      actions={
        may('write') && (
          <Opens icon="plus" dialog={(close) => <BudgetForm onClose={close} />}>
            New budget
          </Opens>
        )
      }
    >
      <Loaded from={budget}>
        {({ accounts, periods }) => (
          <>
            {periods.length > 1 && accounts.some(({ isIncome }) => !isIncome) && (
              <Card title="Budgeted expenses by month" aside={<Legend series={series} />}>
                <Chart
                  label="Spent and budgeted, by month"
                  series={series}
                  places={placesOf(currency)}
                  points={periods.map(({ begin, total }) => ({
                    label: formatMonth(begin),
                    values: [own(total.actual), own(total.budgeted)],
                  }))}
                />
              </Card>
            )}
            <Card>
              <Table
                label="Budget against actual"
                rows={accounts}
                classOf={({ account }) => accountDepth(account) === 1 && 'strong'}
                empty={
                  <Empty icon="gauge" title="No income or expense is budgeted in this period">
                    Periodic entries in an imported journal become budgets too.
                  </Empty>
                }
                columns={[
                  {
                    title: 'Account',
                    kind: 'main',
                    cell: ({ account }) => (
                      <Indented by={accountDepth(account) - 1}>
                        <Link
                          className="row-link"
                          to={place('register', { account, from: period.from, to: period.to })}
                        >
                          {leafOf(account)}
                        </Link>
                      </Indented>
                    ),
                  },
                  { title: 'Used', isExtra: true, cell: (line) => <BudgetUse line={line} /> },
                  { title: 'Actual', kind: 'number', cell: ({ actual }) => <Money of={actual} isRounded /> },
                  {
                    title: 'Budgeted',
                    kind: 'number',
                    isExtra: true,
                    cell: ({ budgeted }) => <Money of={budgeted} isRounded />,
                  },
                  {
                    title: 'Remaining',
                    kind: 'number',
                    cell: ({ remaining }) => <Money of={remaining} isRounded />,
                  },
                ]}
              />
            </Card>
          </>
        )}
      </Loaded>
      <BudgetsInForce />
    </Page>
  );
}

function BudgetsInForce(): ReactNode {
  const { may } = useBook();
  const budgets = useRead(['budgets'], (client, moment) => client.budgets(moment)).data?.budgets ?? [];
  const planOf = ({ postings }: BudgetsAnswer['budgets'][number]): string => {
    const named = postings
      .filter(({ amountInferred }) => !amountInferred)
      .map(({ account, amount }) => `${leafOf(account)} ${formatMoney(amount)}`);
    return (
      named.slice(0, postingsNamed).join(', ') +
      (named.length > postingsNamed ? ` and ${named.length - postingsNamed} more` : '')
    );
  };
  if (budgets.length === 0) return null;
  return (
    <Card title="Budgets in force">
      <Table
        label="Budgets in force"
        rows={budgets}
        keyOf={({ id }) => id}
        columns={[
          {
            title: 'Plan',
            kind: 'main',
            cell: (budget) => (
              <>
                {planOf(budget)}
                <small>{capitalised(withDatesFormatted(budget.period))}</small>
              </>
            ),
          },
          may('write') && {
            title: 'Actions',
            kind: 'actions',
            cell: (budget) => (
              <Opens
                isSmall
                dialog={(close) => (
                  <FormDialog
                    title="Withdraw this budget"
                    action="Withdraw"
                    done="Budget withdrawn"
                    isDangerous
                    onClose={close}
                    send={(client, key) => client.withdrawBudget(budget.id, key)}
                  >
                    <p>It will no longer count in any period: {planOf(budget)}.</p>
                  </FormDialog>
                )}
              >
                Withdraw
              </Opens>
            ),
          },
        ]}
      />
    </Card>
  );
}

function BudgetForm({ onClose }: { onClose: () => void }): ReactNode {
  const { today, currency } = useBook();
  const accounts = useAccounts().data?.accounts;
  const [{ account, amount, interval, from }, bind] = useFields({
    account: '',
    amount: '',
    interval: 'monthly',
    from: startOf(today, { unit: 'month' }),
  });
  return (
    <FormDialog
      title="New budget"
      action="Set budget"
      done="Budget set"
      onClose={onClose}
      send={(client, key) => {
        const planned = parseAmount(amount, currency);
        const isIncome = accounts?.find((known) => known.account === account)?.type === 'income';
        const postings = [
          { account, amount: isIncome ? negateAmount(planned) : planned },
          { account: 'Equity:Budget' },
        ];
        return client.setBudget({ period: `${interval} from ${from}`, postings }, key);
      }}
    >
      <div className="form-grid">
        <AccountField
          label="Income or expense account"
          className="whole"
          required
          offers={({ type }) => type === 'income' || type === 'expense'}
          {...bind('account')}
        />
        <AmountField label="Amount" required {...bind('amount')} />
        <SelectField
          label="Every"
          options={[
            ['weekly', 'Week'],
            ['monthly', 'Month'],
            ['quarterly', 'Quarter'],
            ['yearly', 'Year'],
          ]}
          {...bind('interval')}
        />
        <TextField label="From" type="date" required {...bind('from')} />
      </div>
    </FormDialog>
  );
}
