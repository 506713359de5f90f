import type { RecordOf } from '@counterfoil/client';
import { postalAddressOf } from '@counterfoil/ledger';
import type { Side } from '@counterfoil/records';
import type { ReactNode } from 'react';
import { useFilters } from '../data/address';
import { useBook } from '../data/book';
import { Opens } from '../ui/dialog';
import { given, SelectField, TextField, useFields } from '../ui/fields';
import { Figure } from '../ui/money';
import { Card } from '../ui/page';
import { SearchField } from '../ui/search-field';
import { Badge, Empty } from '../ui/states';
import { ListTable } from '../ui/table';
import { useAging } from '../open-items/aging';
import { MasterForm, textsOf } from '../records/master-form';
import { RecordLink, sideNames, singular, useChoices, useRecords } from '../records/records';
import { SidePage } from '../records/side-page';
import { AddressFields, addressInput, addressTexts } from './address-fields';

export function Parties({ side }: { side: Side }): ReactNode {
  const { may, today } = useBook();
  const search = given(useFilters().filters.q ?? '');
  const { parties, party } = sideNames[side];
  const listing = useRecords(parties, { search });
  const balances = useAging(side, today).data?.parties ?? [];
  return (
    <SidePage
      side={side}
      filters={<SearchField placeholder="Name, e-mail or tax id" />}
      actions={
        may('write') && (
          <Opens icon="plus" dialog={(close) => <PartyForm side={side} onClose={close} />}>
            New {singular(parties)}
          </Opens>
        )
      }
    >
      <Card>
        <ListTable
          label={`${party}s`}
          from={listing}
          keyOf={({ id }) => id}
          empty={<Empty icon="person" title={search ? 'Nobody matches' : `No ${parties} yet`} />}
          columns={[
            {
              title: 'Number',
              isExtra: true,
              cell: ({ number }) => <span className="muted digits">{number}</span>,
            },
            {
              title: party,
              kind: 'main',
              cell: ({ id, name, inactive }) => (
                <>
                  <RecordLink list={parties} id={id} className="row-link">
                    {name}
                  </RecordLink>
                  {inactive && <Badge>Inactive</Badge>}
                </>
              ),
            },
            {
              title: 'Contact',
              isExtra: true,
              cell: ({ email, phone }) => <span className="muted">{email ?? phone}</span>,
            },
            {
              title: 'Balance',
              kind: 'number',
              cell: ({ id }) =>
                balances.map(
                  (row) =>
                    row.party === id && (
                      <Figure key={row.currency} of={row.balance} currency={row.currency} />
                    ),
                ),
            },
          ]}
        />
      </Card>
    </SidePage>
  );
}

export function PartyForm({
  side,
  known,
  onClose,
}: {
  side: Side;
  known?: RecordOf<'customers'>;
  onClose: () => void;
}): ReactNode {
  const { parties } = sideNames[side];
  const taxCodes = useChoices('tax-codes') ?? [];
  const before = addressTexts(postalAddressOf(known ?? {}));
  const [address, bindAddress] = useFields(before);
  return (
    <MasterForm
      list={parties}
      noun={singular(parties)}
      {...{ known, onClose }}
      initial={textsOf(known, 'email', 'phone', 'taxId', 'taxCode', 'bankDetails')}
      inputOf={() => addressInput(address, before)}
    >
      {(bind) => (
        <>
          <TextField label="E-mail" type="email" {...bind('email')} />
          <TextField label="Phone" type="tel" {...bind('phone')} />
          <TextField label="Tax id" {...bind('taxId')} />
          <SelectField
            label="Usual tax"
            options={[['', 'None'], ...taxCodes.map(({ id, name }) => [id, name] as const)]}
            {...bind('taxCode')}
          />
          <AddressFields bind={bindAddress} />
          {side === 'purchase' && (
            <TextField label="Bank details" className="whole" {...bind('bankDetails')} />
          )}
        </>
      )}
    </MasterForm>
  );
}
