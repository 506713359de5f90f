import type { ReactNode } from 'react';
import logo from '../logo.svg';

/** The frame of the pages that stand outside any book. */
export function Doorway({ title, children }: { title?: string; children: ReactNode }): ReactNode {
  return (
    <main className="doorway">
      <div className="brand">
        <img src={logo} alt="" width={32} height={32} />
        Counterfoil
      </div>
      <div className="card stack">
        {title && <h1>{title}</h1>}
        {children}
      </div>
    </main>
  );
}
