import type { ReactNode } from 'react';
import { useCompany } from '../data/book';
import { SelectField, type FieldProps } from '../ui/fields';

/** A book without business units does not show it. */
export function UnitField(props: Omit<FieldProps, 'label'>): ReactNode {
  const options = Object.entries(useCompany().data?.units ?? {})
    .filter(([prefix, { inactive, hidden }]) => prefix === props.value || (!inactive && !hidden))
    .map(([prefix, { name }]) => [prefix, name ?? prefix] as const);
  return options.length > 0 && <SelectField label="Unit" options={[['', 'None'], ...options]} {...props} />;
}
