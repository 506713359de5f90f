import type { BookClient, MomentParameters, PriceAnswerRow } from '@counterfoil/client';
import { decimalPlaces } from '@counterfoil/money';
import type { ReactNode } from 'react';
import { useFilters } from '../data/address';
import { useBook } from '../data/book';
import { PeriodPicker, usePeriod } from '../data/period';
import { useRead } from '../data/reads';
import { formatCount, formatMoney, parseAmount } from '../format/amounts';
import { formatDate } from '../format/dates';
import { StatementTable } from './statement-table';
import { useStatement } from './statement-view';
import { Chart } from '../ui/chart';
import { FormDialog, Opens } from '../ui/dialog';
import { AmountField, SelectField, TextField, useFields } from '../ui/fields';
import { Card, inCurrency, Page } from '../ui/page';
import { Empty, Loaded, Notice } from '../ui/states';
import { Table } from '../ui/table';

const pricesMax = 10_000;
const pricesListed = 6;
/** A price that an entry implies is a quotient, with dozens of decimals. */
const placesShown = 6;

export function Holdings(): ReactNode {
  const { currency, today, may } = useBook();
  const parameters = { to: today, byAccount: true };
  const holdings = useStatement('holdings', parameters);
  return (
    <Page
      title="Holdings and prices"
      subtitle={`At the latest prices${inCurrency(currency)}`}
      actions={
        may('write') && (
          <Opens icon="plus" dialog={(close) => <PriceForm onClose={close} />}>
            Record a price
          </Opens>
        )
      }
    >
      <Loaded from={holdings}>
        {(view) => (
          <>
            <Card>
              {view.statement.rows.length > 1 ? (
                <StatementTable {...view} />
              ) : (
                <Empty icon="trend" title="Nothing is held in another commodity" />
              )}
            </Card>
            <PriceHistory />
          </>
        )}
      </Loaded>
    </Page>
  );
}

async function commoditiesOf(client: BookClient, moment: MomentParameters): Promise<string[]> {
  const [{ accounts }, { prices }] = await Promise.all([
    client.balance({ ...moment, depth: 1 }),
    client.prices({ ...moment, limit: 1_000 }),
  ]);
  return [
    ...new Set([...prices, ...accounts.flatMap(({ total }) => total)].map(({ commodity }) => commodity)),
  ].sort();
}

function PriceHistory(): ReactNode {
  const { currency } = useBook();
  const { filters, setFilters } = useFilters();
  const period = usePeriod('twelve-months');
  const commodities =
    useRead(['commodities'], commoditiesOf).data?.filter((name) => name !== currency && name !== '') ?? [];
  const commodity = filters.commodity ?? commodities[0];
  const history = useRead(
    ['prices', commodity, period.range],
    (client, moment) => client.prices({ ...moment, ...period.range, commodity, limit: pricesMax }),
    { isWanted: commodity !== undefined },
  );
  if (commodity === undefined) return null;
  return (
    <>
      <div className="filters">
        <SelectField
          label="Commodity"
          value={commodity}
          options={[...new Set([...commodities, commodity])].map((name) => [name, name])}
          onChange={(name) => setFilters({ commodity: name })}
        />
        <PeriodPicker period={period} hasAllTime />
      </div>
      <Loaded from={history}>
        {({ prices, next }) => (
          <>
            {next !== null && (
              <Notice tone="info">
                Only the first {formatCount(pricesMax)} prices are shown. Choose a shorter period for the
                rest.
              </Notice>
            )}
            <Prices prices={prices} />
          </>
        )}
      </Loaded>
    </>
  );
}

function Prices({ prices }: { prices: PriceAnswerRow[] }): ReactNode {
  const latest = prices.at(-1);
  if (latest === undefined)
    return (
      <Card>
        <Empty icon="trend" title="No price was recorded in this period" />
      </Card>
    );
  const daily = new Map(
    prices
      .filter(({ price }) => price.commodity === latest.price.commodity)
      .map(({ date, price }) => [date, price.quantity]),
  );
  const title = `${latest.commodity} in ${latest.price.commodity}`;
  return (
    <div className="columns uneven">
      <Card title={title}>
        <Chart
          label={`The price of ${title}`}
          series={[{ name: 'Price', colour: 'first', shape: 'area' }]}
          points={[...daily].map(([date, quantity]) => ({
            label: formatDate(date),
            time: Date.parse(date),
            values: [quantity],
          }))}
        />
      </Card>
      <Card title="Latest prices">
        <Table
          label="Latest prices"
          rows={prices.slice(-pricesListed).reverse()}
          columns={[
            { title: 'Date', cell: ({ date }) => formatDate(date) },
            {
              title: 'From',
              kind: 'main',
              cell: ({ source }) => <span className="muted">{source === 'quote' ? 'Quote' : 'Entry'}</span>,
            },
            {
              title: 'Price',
              kind: 'number',
              cell: ({ price }) =>
                formatMoney(price, decimalPlaces(price.quantity) > placesShown ? placesShown : undefined),
            },
          ]}
        />
      </Card>
    </div>
  );
}

function PriceForm({ onClose }: { onClose: () => void }): ReactNode {
  const { today, currency } = useBook();
  const [{ date, commodity, price }, bind] = useFields({ date: today, commodity: '', price: '' });
  return (
    <FormDialog
      title="Record a price"
      action="Record price"
      done="Price recorded"
      onClose={onClose}
      send={(client, key) =>
        client.recordPrice({ date, commodity: commodity.trim(), price: parseAmount(price, currency) }, key)
      }
    >
      <div className="form-grid">
        <TextField label="Commodity" required placeholder="EUR" {...bind('commodity')} />
        <AmountField label={`Price of one${currency && `, in ${currency}`}`} required {...bind('price')} />
        <TextField label="Date" type="date" required {...bind('date')} />
      </div>
    </FormDialog>
  );
}
