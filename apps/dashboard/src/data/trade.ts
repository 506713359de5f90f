import { useBook } from './book';
import { useRead } from './reads';

const tradeLists = ['customers', 'vendors', 'items', 'tax-codes'] as const;

/** Whether the book is a company's, or has anything to do with selling, buying or tax. Undefined until that is known. */
export function useHasTrade(): boolean | undefined {
  const { strict } = useBook().settings;
  const { data, error } = useRead(
    ['has trade'],
    async (client, moment) => {
      for (const list of tradeLists) {
        const { records } = await client.business.list(list, { ...moment, limit: 1 });
        // Records are never removed, so this needs no asking again.
        if (records.length > 0) return { hasTrade: true, position: Infinity };
      }
      return { hasTrade: false };
    },
    { isWanted: !strict },
  );
  return strict === true || error !== null || data?.hasTrade;
}
