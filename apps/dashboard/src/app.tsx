import type { ReactNode } from 'react';
import { BrowserRouter, Route, Routes, useParams } from 'react-router';
import { BookProvider } from './data/book';
import { SourceProvider } from './data/source';
import { SessionGate } from './access/session-gate';
import { BookList } from './books/book-list';
import { Shell } from './shell/shell';
import { Toasts } from './ui/toasts';

export function App({ linkError }: { linkError: unknown }): ReactNode {
  return (
    <BrowserRouter>
      <SessionGate linkError={linkError}>
        <Toasts>
          <Routes>
            <Route path="/books/:book/*" element={<OneBook />} />
            <Route path="/books" element={<BookList />} />
            <Route path="*" element={<BookList opensUsual />} />
          </Routes>
        </Toasts>
      </SessionGate>
    </BrowserRouter>
  );
}

function OneBook(): ReactNode {
  const { book = '' } = useParams();
  return (
    <SourceProvider key={book} name={book}>
      <BookProvider>
        <Shell />
      </BookProvider>
    </SourceProvider>
  );
}
