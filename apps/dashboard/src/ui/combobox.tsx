import { useId, useState, type KeyboardEvent, type ReactNode } from 'react';
import { Field, type FieldProps } from './fields';

export interface Suggestion {
  key: string;
  label: ReactNode;
  aside?: string;
  choose: () => void;
}

export interface ComboboxProps extends FieldProps {
  placeholder?: string;
  required?: boolean;
  /** It has the focus when its dialog opens. */
  isFirst?: boolean;
  /** Any text will do, so no suggestion is taken unless it was moved to. */
  isFreeText?: boolean;
  onLeave?: () => void;
  onEnter?: () => void;
}

export const suggestionsMax = 8;

/** Arrows move through the suggestions, and Enter or Tab takes one. */
export function Combobox({
  value,
  onChange,
  onEnter,
  onLeave,
  suggest,
  placeholder,
  required,
  isFirst,
  isFreeText,
  ...field
}: ComboboxProps & { suggest: () => Suggestion[] }): ReactNode {
  const listId = useId();
  const [active, setActive] = useState<number>();
  const suggestions = active === undefined ? [] : suggest();
  const current = suggestions[active ?? -1];
  const take = ({ choose }: Suggestion): void => {
    setActive(undefined);
    choose();
  };

  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step !== undefined)
      setActive(active === undefined ? 0 : Math.max(0, Math.min(active + step, suggestions.length - 1)));
    else if (event.key === 'Escape' && suggestions.length > 0) setActive(undefined);
    else if (event.key === 'Enter' && current) take(current);
    else {
      if (event.key === 'Tab' && !event.shiftKey && current) take(current);
      return;
    }
    event.preventDefault();
    event.stopPropagation();
  }

  return (
    <Field {...field}>
      {(ids) => (
        <div className="combobox">
          <input
            {...{ ...ids, value, placeholder, required, onKeyDown }}
            data-first={isFirst}
            role="combobox"
            autoComplete="off"
            spellCheck={false}
            aria-autocomplete="list"
            aria-controls={listId}
            aria-expanded={suggestions.length > 0}
            aria-activedescendant={current && `${listId}-${active}`}
            onChange={({ target }) => {
              onChange(target.value);
              setActive(target.value.trim() === '' ? undefined : isFreeText ? -1 : 0);
            }}
            onClick={() => setActive(value === '' ? -1 : undefined)}
            onFocus={onEnter}
            onBlur={() => {
              setActive(undefined);
              onLeave?.();
            }}
          />
          <ul id={listId} role="listbox" aria-label="Suggestions" hidden={suggestions.length === 0}>
            {suggestions.map((suggestion, at) => (
              <li
                key={suggestion.key}
                id={`${listId}-${at}`}
                role="option"
                aria-selected={at === active}
                onMouseDown={(event) => {
                  event.preventDefault();
                  take(suggestion);
                }}
              >
                <span>{suggestion.label}</span>
                <span className="muted">{suggestion.aside}</span>
              </li>
            ))}
          </ul>
        </div>
      )}
    </Field>
  );
}
