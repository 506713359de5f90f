/** Finding the field of a form that a refusal is about. A field's `name` is its path in the request. */
import { createContext } from 'react';
import { faultOf } from '../data/failures';

export interface FieldRefusal {
  fieldId: string;
  text: string;
}

export const RefusalContext = createContext<FieldRefusal | undefined>(undefined);

/** A name may leave out what wraps the form, as `date` for `entry.date`, but not the line that it is on. */
function fits(name: string, path: string): boolean {
  const unwrapped = path.replace(/^(?:entry|invoice|bill|spread)\./, '');
  return [path, unwrapped].some(
    (own) => own === name || own.startsWith(`${name}.`) || own.startsWith(`${name}[`),
  );
}

/** Moves the focus to the field at fault, if the form has it. */
export function placeRefusal(form: HTMLFormElement, error: unknown): FieldRefusal | undefined {
  const { path, typed, text } = faultOf(error);
  const fields = [...form.querySelectorAll<HTMLInputElement>('.field :is(input, select, textarea)')];
  const field =
    path === undefined
      ? fields.find(({ value }) => typed && value.trim() === typed)
      : (fields.find(({ name }) => name === path) ??
        fields.find(({ name }) => name.split(' ').some((own) => own !== '' && fits(own, path))));
  field?.focus();
  return field && { fieldId: field.id, text };
}
