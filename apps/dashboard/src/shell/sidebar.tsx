import { useState, type ReactNode } from 'react';
import { Link, useLocation } from 'react-router';
import { usePlace } from '../data/address';
import { useBook } from '../data/book';
import { useSource } from '../data/source';
import { useHasTrade } from '../data/trade';
import { inWords } from '../format/words';
import logo from '../logo.svg';
import { useSession } from '../access/session';
import { Button } from '../ui/button';
import { Icon } from '../ui/icon';
import { sections } from './sections';
import { SignOut } from './sign-out';
import { switchTheme } from './theme';

export function Sidebar({ onLeave }: { onLeave?: () => void }): ReactNode {
  const { title, may } = useBook();
  const { name } = useSource();
  const { me } = useSession();
  const place = usePlace();
  const current = useLocation().pathname.split('/')[3] ?? '';
  const hasTrade = useHasTrade();
  const [wantsTrade, setWantsTrade] = useState(false);
  const isCurrent = (pages: object): boolean =>
    Object.keys(pages).some((page) => page.split('/')[0] === current);
  const roles = new Set(
    me.grants.filter(({ book }) => book === name || book === '*').map(({ role }) => inWords(role)),
  );
  return (
    <div className="sidebar">
      <Link className="book-name" to="/books" title="All books">
        <img src={logo} alt="" width={28} height={28} />
        <strong>{title}</strong>
        <Icon name="switch" />
      </Link>
      <nav aria-label="Pages" aria-busy={hasTrade === undefined}>
        {sections.map(({ heading, isTrade, items }) => {
          if (isTrade && !hasTrade && !wantsTrade && !items.some(({ pages }) => isCurrent(pages)))
            return (
              hasTrade === false &&
              may('write') && (
                <Button
                  key={heading}
                  className="nav-more"
                  kind="quiet"
                  isSmall
                  icon="plus"
                  onClick={() => setWantsTrade(true)}
                >
                  Show trade and tax
                </Button>
              )
            );
          const shown = items.filter(({ needs = 'read' }) => may(needs));
          return (
            shown.length > 0 && (
              <div key={heading}>
                {heading && <span className="nav-heading">{heading}</span>}
                {shown.map(({ label, icon, pages }) => (
                  <Link
                    key={label}
                    to={place(Object.keys(pages)[0] ?? '')}
                    aria-current={isCurrent(pages) ? 'page' : undefined}
                    onClick={onLeave}
                  >
                    <Icon name={icon} />
                    {label}
                  </Link>
                ))}
              </div>
            )
          );
        })}
      </nav>
      <div className="person">
        <div>
          <strong>{me.name}</strong>
          <small>{[...roles].filter((role) => role !== me.name).join(', ')}</small>
        </div>
        <Button kind="quiet" icon="theme" label="Switch between light and dark" onClick={switchTheme} />
        <SignOut />
      </div>
    </div>
  );
}
