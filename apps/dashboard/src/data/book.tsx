/** What every page needs to know of the book. */
import { addDays, earlierOf, type IsoDate } from '@counterfoil/calendar';
import {
  isPermitted,
  type AccountsAnswer,
  type BookAnswer,
  type Permission,
  type RecordsAnswer,
} from '@counterfoil/client';
import { todayIn } from '@counterfoil/ledger';
import { createContext, use, useMemo, useSyncExternalStore, type ReactNode } from 'react';
import { Link } from 'react-router';
import { useSession } from '../access/session';
import { Doorway } from '../shell/doorway';
import { Failure, Loading } from '../ui/states';
import { useRead, type Reading } from './reads';
import { useSource } from './source';

export interface Book {
  settings: BookAnswer;
  title: string;
  currency: string;
  today: IsoDate;
  /** The latest day up to today that has a posting. Reports open on it, so that an old journal does not look empty. */
  lastDay: IsoDate | undefined;
  /** Nothing can be changed while an earlier moment is shown. */
  may: (permission: Permission) => boolean;
}

const BookContext = createContext<Book | undefined>(undefined);

export const useBook = (): Book => use(BookContext) as Book;

/** A tab may stay open over midnight. */
function everyMinute(listener: () => void): () => void {
  const timer = setInterval(listener, 60_000);
  return () => clearInterval(timer);
}

export function BookProvider({ children }: { children: ReactNode }): ReactNode {
  const { name, asOf } = useSource();
  const { me } = useSession();
  const { data, error, retry } = useRead(['book'], async (client, moment) => {
    const [settings, { rows }] = await Promise.all([
      client.settings(moment),
      client.register({ ...moment, order: 'newest', noTotal: true, limit: 1 }),
    ]);
    const currency = settings.currency ?? (await client.statement('holdings', moment)).currency;
    return { position: settings.position, settings, currency, lastPosted: rows[0]?.date };
  });
  const today = useSyncExternalStore(everyMinute, () => todayIn(data?.settings, new Date()));
  const book = useMemo((): Book | undefined => {
    if (data === undefined) return undefined;
    const { settings, currency, lastPosted } = data;

    return {
      ...{ settings, currency, today, title: settings.name ?? name },
      lastDay: lastPosted && earlierOf(lastPosted, today),
      may: (permission) =>
        isPermitted(me, name, permission) &&
        (asOf === undefined || permission === 'read' || permission === 'audit'),
    };
  }, [data, me, name, asOf, today]);
  if (book !== undefined) return <BookContext value={book}>{children}</BookContext>;
  if (error === null)
    return (
      <Doorway>
        <Loading />
      </Doorway>
    );
  return (
    <Doorway title="This book cannot be opened">
      <Failure error={error} retry={retry} />
      {asOf !== undefined && <Link to={`/books/${encodeURIComponent(name)}`}>Back to the present</Link>}
      <Link to="/books">All books</Link>
    </Doorway>
  );
}

export const useAccounts = (): Reading<AccountsAnswer> =>
  useRead(['accounts'], (client, moment) => client.accounts(moment));

export const useCompany = (): Reading<RecordsAnswer> =>
  useRead(['company'], (client, moment) => client.company(moment));

/** The day after the last lock, if there is one. */
export function useFirstOpenDay(): IsoDate | undefined {
  const lock = useCompany().data?.locks.at(-1);
  return lock && addDays(lock.date, 1);
}
