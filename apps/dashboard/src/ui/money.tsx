import type { Amount, Quantity } from '@counterfoil/money';
import type { ReactNode } from 'react';
import { useBook } from '../data/book';
import { formatMoney, placesOf } from '../format/amounts';

interface MoneyProps {
  of: Amount | Amount[];
  /** For values worked out from prices, which have any number of decimals. */
  isRounded?: boolean;
}

/** One line for each commodity. By itself, the book's own currency goes without its name. */
export function Money({ of, isRounded }: MoneyProps): ReactNode {
  const { currency } = useBook();
  const amounts = [of].flat();
  if (amounts.length === 0) return <span className="money muted">–</span>;
  return amounts.map(({ quantity, commodity }) => {
    const isOwn = commodity === currency;
    return (
      <span key={commodity} className="money" title={formatMoney({ quantity, commodity })}>
        {formatMoney(
          { quantity, commodity: isOwn && amounts.length === 1 ? '' : commodity },
          isRounded && isOwn ? placesOf(commodity) : undefined,
        )}
      </span>
    );
  });
}

/** A figure in the book's currency, or another, to its minor unit. */
export function Figure({ of, currency }: { of: Quantity; currency?: string }): ReactNode {
  const book = useBook();
  return <Money of={{ quantity: of, commodity: currency ?? book.currency }} isRounded />;
}
