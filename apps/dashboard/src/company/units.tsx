import type { Unit } from '@counterfoil/ledger';
import { useState, type ReactNode } from 'react';
import { useBook, useCompany } from '../data/book';
import { TypedError } from '../format/typed';
import { FormDialog, Opens } from '../ui/dialog';
import { Checkbox, given, SelectField, TextField, useFields } from '../ui/fields';
import { Card, Page } from '../ui/page';
import { Badge, Empty, Loaded } from '../ui/states';
import { RowButton, Table } from '../ui/table';
import { chartTabs } from './tabs';

export function Units(): ReactNode {
  const { may } = useBook();
  const company = useCompany();
  const units = company.data?.units ?? {};
  const [edited, setEdited] = useState<string>();
  return (
    <Page
      title="Chart of accounts"
      subtitle="A unit is a branch or department with statements of its own"
      tabs={chartTabs}
      actions={
        may('write') && (
          <Opens icon="plus" dialog={(close) => <UnitForm units={units} onClose={close} />}>
            New unit
          </Opens>
        )
      }
    >
      <Loaded from={company}>
        {() => (
          <Card>
            <Table
              label="Units"
              rows={Object.entries(units)}
              empty={<Empty icon="tree" title="No units yet" />}
              columns={[
                { title: 'Code', cell: ([code]) => <span className="muted">{code}</span> },
                {
                  title: 'Unit',
                  kind: 'main',
                  cell: ([code, { name = code, inactive }]) => (
                    <>
                      {may('write') ? <RowButton onClick={() => setEdited(code)}>{name}</RowButton> : name}
                      {inactive && <Badge>Inactive</Badge>}
                    </>
                  ),
                },
                { title: 'Part of', cell: ([, { parent }]) => parent && (units[parent]?.name ?? parent) },
              ]}
            />
          </Card>
        )}
      </Loaded>
      {edited !== undefined && <UnitForm units={units} edits={edited} onClose={() => setEdited(undefined)} />}
    </Page>
  );
}

function UnitForm({
  units,
  edits,
  onClose,
}: {
  units: Record<string, Unit>;
  edits?: string;
  onClose: () => void;
}): ReactNode {
  const known = units[edits ?? ''];
  const [{ id, name, parent, inactive }, bind] = useFields({
    ...{ id: edits ?? '', name: known?.name ?? '' },
    ...{ parent: known?.parent ?? '', inactive: known?.inactive ?? false },
  });
  const others = Object.entries(units).filter(([code]) => code !== edits);
  return (
    <FormDialog
      title={known ? 'Edit unit' : 'New unit'}
      action="Save unit"
      done="Unit saved"
      onClose={onClose}
      send={(client, key) => {
        const code = id.toUpperCase();
        if (!known && Object.hasOwn(units, code))
          throw new TypedError('another unit has this code. Give a new one', id);
        return client.declareUnit(code, { name: name.trim(), parent: given(parent) ?? null, inactive }, key);
      }}
    >
      <div className="form-grid">
        <TextField label="Name" className="whole" required {...bind('name')} />
        <TextField
          label="Code"
          required
          pattern="[A-Za-z0-9]{3}"
          hint="Three letters or digits, for its entries’ numbers."
          disabled={known !== undefined}
          {...bind('id')}
        />
        <SelectField
          label="Part of"
          options={[['', 'The company'], ...others.map(([code, unit]) => [code, unit.name ?? code] as const)]}
          {...bind('parent')}
        />
        {known && <Checkbox label="Inactive: takes no new entries" {...bind('inactive')} />}
      </div>
    </FormDialog>
  );
}
