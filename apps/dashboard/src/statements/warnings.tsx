import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { usePlace } from '../data/address';
import { useBook } from '../data/book';
import { useWrite } from '../data/writes';
import { counted } from '../format/words';
import { Button } from '../ui/button';
import { ErrorNotice, Notice } from '../ui/states';

const isUnpriced = (warning: string): boolean => warning.includes('are left out: no price leads to');
const isUntyped = (warning: string): boolean => warning.includes('has no type or role');

/** A statement's warnings as one notice, with the way to put each kind right. */
export function Warnings({
  of: warnings,
  suggestedCurrency,
}: {
  of: string[];
  suggestedCurrency?: string;
}): ReactNode {
  const { currency } = useBook();
  const place = usePlace();
  if (warnings.length === 0) return null;
  const [unpriced, untyped] = [warnings.filter(isUnpriced).length, warnings.filter(isUntyped).length];
  return (
    <Notice tone="warn">
      <div className="warnings">
        {unpriced > 0 &&
          (suggestedCurrency ? (
            <OtherCurrency currency={suggestedCurrency} />
          ) : (
            <p>
              Amounts in {counted(unpriced, 'commodity', 'commodities')} are left out, for want of a price in{' '}
              {currency}. <Link to={place('holdings')}>Record a price</Link>
            </p>
          ))}
        {untyped > 0 && (
          <p>
            {counted(untyped, 'top-level account has', 'top-level accounts have')} no type, so{' '}
            {untyped === 1 ? 'it counts' : 'they count'} as neither assets, liabilities, income nor expenses.{' '}
            <Link to={place('chart')}>Give accounts a type</Link>
          </p>
        )}
        {warnings
          .filter((warning) => !isUnpriced(warning) && !isUntyped(warning))
          .map((warning) => (
            <p key={warning}>{warning}</p>
          ))}
        {unpriced + untyped > 0 && (
          <details open={warnings.length === 1}>
            <summary>Details</summary>
            <ul>
              {warnings
                .filter((warning) => isUnpriced(warning) || isUntyped(warning))
                .map((warning) => (
                  <li key={warning}>{warning}</li>
                ))}
            </ul>
          </details>
        )}
      </div>
    </Notice>
  );
}

function OtherCurrency({ currency }: { currency: string }): ReactNode {
  const book = useBook();
  const { run, isBusy, error } = useWrite();
  return (
    <>
      <p>
        The book’s currency is {book.currency}, but its entries are in {currency}, so they are left out.{' '}
        {book.may('administer') ? (
          <Button
            isSmall
            isBusy={isBusy}
            onClick={() => void run((client, key) => client.open({ currency }, key), 'Currency changed')}
          >
            {`Keep the book in ${currency}`}
          </Button>
        ) : (
          'An administrator can change it in the settings.'
        )}
      </p>
      <ErrorNotice error={error} />
    </>
  );
}
