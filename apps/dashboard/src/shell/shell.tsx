import { Component, Fragment, useEffect, useState, type ReactNode } from 'react';
import { Link, Route, Routes, useLocation } from 'react-router';
import { useFilters, usePlace } from '../data/address';
import { useBook } from '../data/book';
import { useLive, useSource } from '../data/source';
import { EntryDrawer } from '../entries/entry-drawer';
import { EntryForm } from '../entries/entry-form';
import { RecordDrawer } from '../records/record-drawer';
import { HeldBanner } from '../schedules/held';
import { Button } from '../ui/button';
import { classes } from '../ui/classes';
import { Dialog, Opens } from '../ui/dialog';
import { Card, Page } from '../ui/page';
import { Empty, Notice } from '../ui/states';
import { lastBookKey } from '../books/book-list';
import { sections } from './sections';
import { Sidebar } from './sidebar';
import { PastBanner, TimeTravel } from './time-travel';

const streamLabels = { connecting: 'Connecting', up: 'Live', down: 'Offline' };

export function Shell(): ReactNode {
  const { name, asOf } = useSource();
  const { may } = useBook();
  const { stream } = useLive();
  const { filters } = useFilters();
  const { pathname } = useLocation();
  const [isPosting, setIsPosting] = useState(false);
  const mayWrite = may('write');
  useEffect(() => localStorage.setItem(lastBookKey, name), [name]);
  useEffect(() => void scrollTo(0, 0), [pathname]);
  useEffect(() => {
    function onKeyDown(event: KeyboardEvent): void {
      const isTaken =
        (event.target as Element).closest('input, select, textarea') ??
        document.querySelector('dialog[open]');
      if (isTaken || event.ctrlKey || event.metaKey || event.altKey) return;
      if (event.key === 'n' && mayWrite) setIsPosting(true);
      else if (event.key === '/') document.querySelector<HTMLElement>('main [type=search]')?.focus();
      else return;
      event.preventDefault();
    }
    addEventListener('keydown', onKeyDown);
    return () => removeEventListener('keydown', onKeyDown);
  }, [mayWrite]);

  return (
    <div className="shell">
      <a className="skip" href="#page">
        Skip to the page
      </a>
      <aside aria-label="Book">
        <Sidebar />
      </aside>
      <div className="workspace">
        <header>
          <div className="topbar">
            <Opens
              className="menu-button"
              kind="quiet"
              icon="menu"
              label="Menu"
              dialog={(close) => (
                <Dialog title="Menu" shape="drawer" onClose={close}>
                  <Sidebar onLeave={close} />
                </Dialog>
              )}
            />
            <span className={classes('live', asOf === undefined && stream)}>
              {asOf === undefined ? streamLabels[stream] : 'Earlier view'}
            </span>
            <Opens kind="quiet" icon="clock" dialog={(close) => <TimeTravel onClose={close} />}>
              As of…
            </Opens>
            {mayWrite && (
              <Button kind="primary" icon="plus" aria-keyshortcuts="n" onClick={() => setIsPosting(true)}>
                New entry <kbd aria-hidden="true">N</kbd>
              </Button>
            )}
          </div>
          {stream === 'down' && (
            <Notice tone="bad">
              The server cannot be reached, so these figures may be out of date. Reconnecting…
            </Notice>
          )}
          {asOf !== undefined && <PastBanner asOf={asOf} />}
          {asOf === undefined && <HeldBanner />}
        </header>
        <main id="page" tabIndex={-1}>
          <Guard key={pathname}>
            <Routes>
              {sections
                .flatMap(({ items }) => items)
                .map(({ label, pages, needs = 'read' }) => (
                  <Fragment key={label}>
                    {Object.entries(pages).map(([path, page]) => (
                      <Route
                        key={path}
                        path={path}
                        element={
                          may(needs) ? (
                            page
                          ) : (
                            <Missing
                              title={label}
                              why={
                                asOf === undefined
                                  ? 'Your role does not include this page'
                                  : 'This page works only in the present'
                              }
                            />
                          )
                        }
                      />
                    ))}
                  </Fragment>
                ))}
              <Route path="*" element={<Missing title="Not found" why="There is no such page" />} />
            </Routes>
          </Guard>
        </main>
      </div>
      {filters.record !== undefined && (
        <RecordDrawer key={`record ${filters.record}`} name={filters.record} />
      )}
      {filters.entry !== undefined && <EntryDrawer key={filters.entry} id={filters.entry} />}
      {isPosting && mayWrite && <EntryForm onClose={() => setIsPosting(false)} />}
    </div>
  );
}

function Missing({ title, why }: { title: string; why: string }): ReactNode {
  const place = usePlace();
  return (
    <Page title={title}>
      <Card>
        <Empty icon="info" title={why} action={<Link to={place('')}>Go to the overview</Link>} />
      </Card>
    </Page>
  );
}

/** A page that fails to draw leaves the rest working. After an upgrade, the usual cause is a script that is gone. */
class Guard extends Component<{ children: ReactNode }, { hasFailed: boolean }> {
  override state = { hasFailed: false };

  static getDerivedStateFromError(): { hasFailed: boolean } {
    return { hasFailed: true };
  }

  override render(): ReactNode {
    if (!this.state.hasFailed) return this.props.children;
    return (
      <Notice
        tone="bad"
        action={
          <Button isSmall onClick={() => location.reload()}>
            Reload
          </Button>
        }
      >
        This page could not be shown. Nothing in the book has changed.
      </Notice>
    );
  }
}
