import type { ReactNode } from 'react';
import { inWords } from '../format/words';
import { SelectField, type FieldProps } from '../ui/fields';
import { usualTerms } from './terms';

export function TermsField(props: Omit<FieldProps, 'label'>): ReactNode {
  const options = [...new Set([...usualTerms, props.value])].map(
    (terms) => [terms, inWords(terms) || 'A fixed date'] as const,
  );
  return <SelectField label="Terms" options={options} {...props} />;
}
