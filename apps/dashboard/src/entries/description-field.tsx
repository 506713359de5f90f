import { useState, type ReactNode } from 'react';
import { useRead } from '../data/reads';
import { formatDate } from '../format/dates';
import { Combobox, suggestionsMax, type ComboboxProps, type Suggestion } from '../ui/combobox';

/** Descriptions are completed from this many of the latest postings. A search of all would be slow in a big book. */
const postingsRecalled = 1_000;

/** `onRecall` gets the latest entry with the description that was chosen. */
export function DescriptionField({
  onRecall,
  ...props
}: ComboboxProps & { onRecall: (entryId: string) => void }): ReactNode {
  const [isWanted, setIsWanted] = useState(false);
  const recent = useRead(
    ['descriptions'],
    (client, moment) =>
      client.register({ ...moment, order: 'newest', noTotal: true, limit: postingsRecalled }),
    { isWanted },
  );
  function suggest(): Suggestion[] {
    const typed = props.value.trim().toLowerCase();
    const rows = recent.data?.rows ?? [];
    const reversed = new Set(rows.map(({ reverses }) => reverses));
    const found = new Map<string, Suggestion>();
    for (const { entryId, description, date, reverses } of rows) {
      if (typed === '' || found.size === suggestionsMax) break;
      if (entryId === null || reverses || reversed.has(entryId) || found.has(description)) continue;
      if (!description.toLowerCase().includes(typed)) continue;
      const choose = (): void => {
        props.onChange(description);
        onRecall(entryId);
      };
      found.set(description, { key: entryId, label: description, aside: formatDate(date), choose });
    }
    return [...found.values()];
  }
  return (
    <Combobox
      {...props}
      isFreeText
      suggest={suggest}
      onEnter={() => setIsWanted(true)}
      onLeave={() => setIsWanted(false)}
    />
  );
}
