import { BookClient, isPermitted, listBooks } from '@counterfoil/client';
import { useMutation, useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { Link, Navigate } from 'react-router';
import { slugOf } from '../format/words';
import { useSession } from '../access/session';
import { connectionWith } from '../access/stored-token';
import { Button } from '../ui/button';
import { Checkbox, given, TextField, useFields } from '../ui/fields';
import { Icon } from '../ui/icon';
import { ErrorNotice, Failure, Loading } from '../ui/states';
import { Doorway } from '../shell/doorway';
import { SignOut } from '../shell/sign-out';

export const lastBookKey = 'counterfoil.book';
const addressOf = (book: string): string => `/books/${encodeURIComponent(book)}`;
const titledBooksMax = 30;

/** With `opensUsual`, it goes straight to the only book or the one that was open last. */
export function BookList({ opensUsual = false }): ReactNode {
  const { token, me } = useSession();
  const [isAdding, setIsAdding] = useState(false);
  const {
    data: books,
    error,
    refetch,
  } = useQuery({
    queryKey: ['books'],
    queryFn: async () =>
      (await listBooks(connectionWith(token))).books
        .map(({ book }) => book)
        .filter((book) => isPermitted(me, book, 'read')),
    gcTime: 0,
  });
  if (books === undefined)
    return <Doorway>{error ? <Failure error={error} retry={refetch} /> : <Loading />}</Doorway>;
  const usual = books.find((book) => books.length === 1 || book === localStorage.getItem(lastBookKey));
  if (opensUsual && usual !== undefined) return <Navigate to={addressOf(usual)} replace />;
  const mayAdd = isPermitted(me, '*', 'administer');
  if (mayAdd && (isAdding || books.length === 0))
    return <NewBook taken={books} onCancel={books.length > 0 ? () => setIsAdding(false) : undefined} />;
  return (
    <Doorway title="Books">
      {books.length === 0 && <p className="muted">There is no book that you may read.</p>}
      <ul className="book-list">
        {books.map((book, at) => (
          <BookLink key={book} book={book} isTitled={at < titledBooksMax} />
        ))}
      </ul>
      <div className="actions spread">
        {mayAdd && (
          <Button icon="plus" onClick={() => setIsAdding(true)}>
            New book
          </Button>
        )}
        <SignOut />
      </div>
    </Doorway>
  );
}

function BookLink({ book, isTitled }: { book: string; isTitled: boolean }): ReactNode {
  const { token } = useSession();
  const { data } = useQuery({
    queryKey: ['title', book],
    queryFn: () => new BookClient(connectionWith(token), book).settings(),
    enabled: isTitled,
    gcTime: 0,
  });
  return (
    <li>
      <Link to={addressOf(book)}>
        <strong>{data?.name ?? book}</strong>
        <span className="muted">{data?.name && book}</span>
        <Icon name="chevron" />
      </Link>
    </li>
  );
}

function NewBook({ taken, onCancel }: { taken: string[]; onCancel: (() => void) | undefined }): ReactNode {
  const { token } = useSession();
  const [{ name, currency, isCompany }, bind] = useFields({ name: '', currency: 'USD', isCompany: false });
  const stem = slugOf(name) ?? 'book';
  let book = stem;
  for (let count = 2; taken.includes(book); count++) book = `${stem}-${count}`;
  const { mutate, error, isPending, isSuccess } = useMutation({
    networkMode: 'always',
    async mutationFn() {
      const client = new BookClient(connectionWith(token), book);
      await client.open({
        name: name.trim(),
        currency: given(currency),
        timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone,
        ...(isCompany && { strict: true, method: 'accrual', numberDigits: 4 }),
      });
      if (isCompany) await client.loadChart('standard', { standard: true });
    },
  });
  if (isSuccess) return <Navigate to={addressOf(book) + (isCompany ? '/settings/setup' : '')} />;
  return (
    <Doorway title="New book">
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          mutate();
        }}
      >
        <TextField
          label="Name"
          required
          hint={name && `The command line will know it as ${book}.`}
          {...bind('name')}
        />
        <TextField
          label="Currency"
          required={isCompany}
          hint="As your journals write it, such as EUR or $."
          {...bind('currency')}
        />
        <Checkbox
          label="A company: the standard chart, numbered entries and accrual accounting"
          {...bind('isCompany')}
        />
        <ErrorNotice error={error} />
        <div className="actions">
          <Button kind="primary" type="submit" isBusy={isPending}>
            Create book
          </Button>
          {onCancel && <Button onClick={onCancel}>Cancel</Button>}
        </div>
      </form>
    </Doorway>
  );
}
