import { isZero } from '@counterfoil/money';
import { isStocked, stockDocumentTypes } from '@counterfoil/stock';
import type { ReactNode } from 'react';
import { useFilters } from '../data/address';
import { useBook } from '../data/book';
import { useRead } from '../data/reads';
import { formatQuantity, formatUnits, parseQuantity } from '../format/amounts';
import { formatDate } from '../format/dates';
import { inWords } from '../format/words';
import { FormDialog, Opens } from '../ui/dialog';
import { AmountField, given, SelectField, TextField, useFields } from '../ui/fields';
import { Figure } from '../ui/money';
import { Card, inCurrency, Page } from '../ui/page';
import { Empty, Loaded, Notice } from '../ui/states';
import { ListTable, Table } from '../ui/table';
import { itemTabs } from './items';
import { idOf, RecordField, unpicked } from '../records/pickers';
import { RecordLink, StateBadge, useRecords } from '../records/records';

export function Stock(): ReactNode {
  const { may, currency } = useBook();
  const documents = useRecords('stock-documents', {});
  const reading = useRead(['stock'], async ({ business }, moment) => {
    const stock = await business.stock(moment);
    const at = { asOf: stock.position };
    const [{ rows }, { unexplained, misvalued }] = await Promise.all([
      business.pipeline(at),
      business.stockReconciliation(at),
    ]);
    return {
      ...stock,
      unexplained,
      misvalued,
      coming: rows.filter(({ status }) => status !== 'received' && status !== 'canceled'),
    };
  });
  return (
    <Page
      title="Items and stock"
      subtitle={`Goods on hand, at moving average cost${inCurrency(currency)}`}
      tabs={itemTabs}
      actions={
        may('write') && (
          <Opens icon="plus" dialog={(close) => <MovementForm onClose={close} />}>
            Move or count stock
          </Opens>
        )
      }
    >
      <Loaded from={reading}>
        {({ items, value, unexplained, misvalued, coming }) => (
          <>
            {!isZero(unexplained) && (
              <Notice tone="warn">
                The inventory accounts and the stock differ by {formatQuantity(unexplained)} that no document
                explains.
              </Notice>
            )}
            {misvalued.length > 0 && (
              <Notice tone="warn">
                An earlier release left the wrong value on{' '}
                {items
                  .filter(({ item }) => misvalued.some((own) => own.item === item))
                  .map(({ name }) => name)
                  .join(', ')}
                . To correct it, choose “Move or count stock” and the kind “Revaluation”.
              </Notice>
            )}
            <Card title="On hand">
              <Table
                label="Stock on hand"
                rows={items}
                empty={
                  <Empty icon="box" title="Nothing is in stock">
                    Goods arrive with a bill, or when an order is received.
                  </Empty>
                }
                columns={[
                  {
                    title: 'Item',
                    kind: 'main',
                    foot: 'Total',
                    cell: ({ name, warehouses }) => (
                      <>
                        {name}
                        <small>
                          {warehouses.length > 1 &&
                            warehouses
                              .map(({ warehouse, quantity }) => `${warehouse} ${formatUnits(quantity)}`)
                              .join(' · ')}
                        </small>
                      </>
                    ),
                  },
                  { title: 'Quantity', kind: 'number', cell: ({ quantity }) => formatUnits(quantity) },
                  {
                    title: 'Average cost',
                    kind: 'number',
                    isExtra: true,
                    cell: ({ averageCost }) => averageCost && <Figure of={averageCost} />,
                  },
                  {
                    title: 'Value',
                    kind: 'number',
                    foot: <Figure of={value} />,
                    cell: (item) => <Figure of={item.value} />,
                  },
                ]}
              />
            </Card>
            {coming.length > 0 && (
              <Card title="On order">
                <Table
                  label="Stock on order"
                  rows={coming}
                  columns={[
                    {
                      title: 'Item',
                      kind: 'main',
                      cell: ({ name, status }) => (
                        <>
                          {name}
                          <small>{inWords(status)}</small>
                        </>
                      ),
                    },
                    { title: 'Quantity', kind: 'number', cell: ({ quantity }) => formatUnits(quantity) },
                    { title: 'Value', kind: 'number', cell: (row) => <Figure of={row.value} /> },
                  ]}
                />
              </Card>
            )}
          </>
        )}
      </Loaded>
      {Boolean(documents.data?.length) && (
        <Card title="Movements and counts">
          <ListTable
            label="Stock documents"
            from={documents}
            columns={[
              { title: 'Date', cell: ({ date }) => formatDate(date) },
              {
                title: 'Document',
                kind: 'main',
                cell: ({ id, type, number }) => (
                  <>
                    <RecordLink id={id} className="row-link">
                      {inWords(type)}
                    </RecordLink>
                    <small>{number}</small>
                  </>
                ),
              },
              { title: 'State', cell: (row) => <StateBadge of={row} /> },
            ]}
          />
        </Card>
      )}
    </Page>
  );
}

function MovementForm({ onClose }: { onClose: () => void }): ReactNode {
  const { setFilters } = useFilters();
  const [{ type, item, quantity, unitCost, warehouse, toWarehouse, date }, bind] = useFields({
    ...{
      type: 'count',
      item: unpicked,
      quantity: '',
      unitCost: '',
      warehouse: '',
      toWarehouse: '',
      date: useBook().today,
    },
  });
  return (
    <FormDialog
      title="Move or count stock"
      action="Record"
      done="Stock document recorded"
      onClose={onClose}
      onDone={({ id }: { id: string }) => {
        onClose();
        setFilters({ record: `stock-documents/${id}` });
      }}
      send={async (client, key) => {
        if (type === 'revaluation')
          return client.business.create(
            'stock-documents',
            { type, lines: [{ item: await idOf(client, 'items', item, key) }] },
            key,
          );
        const line = {
          ...{
            item: await idOf(client, 'items', item, key),
            quantity: parseQuantity(quantity),
            warehouse: given(warehouse),
          },
          ...(type === 'receipt' && { unitCost: parseQuantity(unitCost) }),
          ...(type === 'transfer' && { toWarehouse }),
        };
        return client.business.create(
          'stock-documents',
          { type: type as (typeof stockDocumentTypes)[number], date, lines: [line] },
          key,
        );
      }}
    >
      <div className="form-grid">
        <SelectField
          label="Kind"
          options={[...stockDocumentTypes, 'revaluation'].map((name) => [name, inWords(name)])}
          {...bind('type')}
        />
        {type !== 'revaluation' && <TextField label="Date" type="date" required {...bind('date')} />}
        <RecordField
          list="items"
          label="Item"
          className="whole"
          required
          offers={isStocked}
          {...bind('item')}
        />
        {type !== 'revaluation' && (
          <>
            <AmountField label={type === 'count' ? 'Counted' : 'Quantity'} required {...bind('quantity')} />
            <TextField label="Warehouse" placeholder="The usual one" {...bind('warehouse')} />
          </>
        )}
        {type === 'receipt' && <AmountField label="Unit cost" required {...bind('unitCost')} />}
        {type === 'transfer' && <TextField label="To warehouse" required {...bind('toWarehouse')} />}
      </div>
    </FormDialog>
  );
}
