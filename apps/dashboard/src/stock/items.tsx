import type { RecordOf } from '@counterfoil/client';
import { withPlaces } from '@counterfoil/money';
import { itemKinds } from '@counterfoil/stock';
import { useState, type ReactNode } from 'react';
import { useFilters } from '../data/address';
import { useBook } from '../data/book';
import { formatQuantity, parseQuantity, placesOf } from '../format/amounts';
import { inWords } from '../format/words';
import { AccountField, AccountName } from '../ui/account-field';
import { Opens } from '../ui/dialog';
import { AmountField, given, SelectField, TextField } from '../ui/fields';
import { Card, inCurrency, Page } from '../ui/page';
import { SearchField } from '../ui/search-field';
import { Badge, Empty } from '../ui/states';
import { ListTable, RowButton } from '../ui/table';
import { MasterForm, textsOf } from '../records/master-form';
import { useRecords } from '../records/records';

type Item = RecordOf<'items'>;

export const itemTabs = [
  ['items', 'Items'],
  ['items/stock', 'Stock'],
] as const;

const kindMeanings: Record<string, string> = {
  product: 'Bought, kept in stock and sold.',
  service: 'Sold, and not stocked.',
  expense: 'Bought, and not stocked.',
  inventory: 'Materials: bought and stocked, but not sold.',
};

export function Items(): ReactNode {
  const { may, currency } = useBook();
  const search = given(useFilters().filters.q ?? '');
  const listing = useRecords('items', { search });
  const [edited, setEdited] = useState<Item>();
  return (
    <Page
      title="Items and stock"
      subtitle={`What you buy and sell${inCurrency(currency)}`}
      tabs={itemTabs}
      filters={<SearchField placeholder="Name or SKU" />}
      actions={
        may('write') && (
          <Opens icon="plus" dialog={(close) => <ItemForm onClose={close} />}>
            New item
          </Opens>
        )
      }
    >
      <Card>
        <ListTable
          label="Items"
          from={listing}
          keyOf={({ id }) => id}
          empty={<Empty icon="box" title={search ? 'No item matches' : 'No items yet'} />}
          columns={[
            {
              title: 'Item',
              kind: 'main',
              cell: (item) => (
                <>
                  {may('write') ? (
                    <RowButton onClick={() => setEdited(item)}>{item.name}</RowButton>
                  ) : (
                    item.name
                  )}
                  {item.inactive && <Badge>Inactive</Badge>}
                </>
              ),
            },
            { title: 'SKU', isExtra: true, cell: ({ sku }) => <span className="muted">{sku}</span> },
            { title: 'Kind', cell: ({ kind }) => inWords(kind) },
            {
              title: 'Account',
              isExtra: true,
              cell: (item) => (
                <AccountName
                  account={item.incomeAccount ?? item.expenseAccount ?? item.inventoryAccount ?? ''}
                />
              ),
            },
            {
              title: 'Price',
              kind: 'number',
              cell: ({ price }) => price && formatQuantity(withPlaces(price, placesOf(currency))),
            },
          ]}
        />
      </Card>
      {edited && <ItemForm known={edited} onClose={() => setEdited(undefined)} />}
    </Page>
  );
}

function ItemForm({ known, onClose }: { known?: Item; onClose: () => void }): ReactNode {
  return (
    <MasterForm
      list="items"
      noun="item"
      {...{ known, onClose }}
      initial={{
        ...textsOf(known, 'sku', 'price', 'incomeAccount', 'expenseAccount'),
        kind: String(known?.kind ?? 'product'),
      }}
      inputOf={({ price }) => (given(price) ? { price: parseQuantity(price) } : {})}
    >
      {(bind, { kind }) => (
        <>
          <SelectField
            label="Kind"
            className="whole"
            disabled={known !== undefined}
            hint={kindMeanings[kind]}
            options={itemKinds.map((name) => [name, inWords(name)])}
            {...bind('kind')}
          />
          <TextField label="SKU" {...bind('sku')} />
          <AmountField label="Price" {...bind('price')} />
          {kind === 'expense' && (
            <AccountField
              label="Expense account"
              className="whole"
              placeholder="The usual one"
              {...bind('expenseAccount')}
            />
          )}
          {(kind === 'product' || kind === 'service') && (
            <AccountField
              label="Income account"
              className="whole"
              placeholder="The usual one"
              {...bind('incomeAccount')}
            />
          )}
        </>
      )}
    </MasterForm>
  );
}
