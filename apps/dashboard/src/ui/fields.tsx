import { use, useEffect, useId, useRef, useState, type ComponentProps, type ReactNode } from 'react';
import { classes } from './classes';
import { RefusalContext } from './refusal';

export interface FieldProps {
  label: string;
  /** Its path in the request, or several with spaces between. A refusal that names one is shown here. */
  name?: string;
  hint?: ReactNode;
  /** For a field under a column heading. Its label is then only read aloud. */
  isBare?: boolean;
  className?: string;
  value: string;
  onChange: (value: string) => void;
}

type Native<Tag extends 'input' | 'select'> = Omit<ComponentProps<Tag>, keyof FieldProps>;
type Options = readonly (readonly [value: string, label: string])[];

const typingPauseMs = 350;

export function Field({
  label,
  name,
  hint,
  isBare,
  className,
  children,
}: Omit<FieldProps, 'value' | 'onChange'> & {
  children: (ids: {
    id: string;
    name?: string;
    'aria-describedby'?: string;
    'aria-invalid'?: true;
  }) => ReactNode;
}): ReactNode {
  const id = useId();
  const refusal = use(RefusalContext);
  const isRefused = refusal?.fieldId === id;
  return (
    <div className={classes('field', className)}>
      <label htmlFor={id} className={classes(isBare && 'unseen')}>
        {label}
      </label>
      {children({
        id,
        name,
        'aria-describedby': isRefused || hint ? `${id}-hint` : undefined,
        'aria-invalid': isRefused || undefined,
      })}
      {isRefused && (
        <small id={`${id}-hint`} className="refusal" role="alert">
          {refusal.text}
        </small>
      )}
      {hint && !isRefused && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

/** What is being typed, passed on once the typing pauses. */
function useDeferredText(value: string, onChange: (value: string) => void): [string, (text: string) => void] {
  const [typed, setTyped] = useState<string>();
  const timer = useRef<number>(undefined);
  const [seen, setSeen] = useState(value);
  if (seen !== value) {
    setSeen(value);
    if (typed === value) setTyped(undefined);
  }
  useEffect(() => () => clearTimeout(timer.current), []);
  return [
    typed ?? value,
    (text) => {
      setTyped(text === value ? undefined : text);
      clearTimeout(timer.current);
      timer.current = window.setTimeout(() => onChange(text), typingPauseMs);
    },
  ];
}

export function TextField({
  label,
  hint,
  isBare,
  className,
  value,
  onChange,
  isDeferred,
  ...input
}: FieldProps & Native<'input'> & { isDeferred?: boolean }): ReactNode {
  const deferred = useDeferredText(value, onChange);
  const [text, setText] = isDeferred ? deferred : [value, onChange];
  return (
    <Field {...{ label, hint, isBare, className }}>
      {(ids) => (
        <input
          autoComplete="off"
          max={input.type === 'date' ? '9999-12-31' : undefined}
          {...ids}
          {...input}
          value={text}
          onChange={({ target }) => setText(target.value)}
        />
      )}
    </Field>
  );
}

export function AmountField({ className, ...props }: FieldProps & Native<'input'>): ReactNode {
  return <TextField inputMode="decimal" className={classes('numeric', className)} {...props} />;
}

export function SelectField({
  label,
  hint,
  isBare,
  className,
  value,
  onChange,
  options,
  ...select
}: FieldProps & Native<'select'> & { options: Options }): ReactNode {
  return (
    <Field {...{ label, hint, isBare, className }}>
      {(ids) => (
        <select {...ids} {...select} value={value} onChange={({ target }) => onChange(target.value)}>
          {options.map(([option, text]) => (
            <option key={option} value={option}>
              {text}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export function NoteField({ value, onChange, ...field }: FieldProps): ReactNode {
  return (
    <Field className="whole" {...field}>
      {(ids) => (
        <textarea rows={2} {...ids} value={value} onChange={({ target }) => onChange(target.value)} />
      )}
    </Field>
  );
}

export function Checkbox({
  label,
  value,
  onChange,
}: {
  label: string;
  value: boolean;
  onChange: (value: boolean) => void;
}): ReactNode {
  return (
    <label className="checkbox">
      <input type="checkbox" checked={value} onChange={({ target }) => onChange(target.checked)} />
      {label}
    </label>
  );
}

export type Bind<Values> = <Name extends keyof Values>(
  name: Name,
) => { name: string; value: Values[Name]; onChange: (value: Values[Name]) => void };

/** A form's values, and the props that tie a field to one of them. */
export function useFields<Values extends object>(
  initial: Values,
): [Values, Bind<Values>, (changes: Partial<Values>) => void] {
  const [values, setValues] = useState(initial);
  const change = (changes: object): void => setValues((old) => ({ ...old, ...changes }));
  return [
    values,
    (name) => ({ name: String(name), value: values[name], onChange: (value) => change({ [name]: value }) }),
    change,
  ];
}

/** A field that was left empty is left out. */
export const given = (text: string): string | undefined => text.trim() || undefined;
