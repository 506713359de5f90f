import type { PricingInput } from '@counterfoil/invoicing';
import { negate } from '@counterfoil/money';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { pause } from '../data/live';
import { useSource } from '../data/source';
import { formatMoney, formatQuantity, whileTyping } from '../format/amounts';
import { isBlank, lineInput, type Line } from './line-input';

const typingPauseMs = 250;

/** The book prices the lines, so that the form shows just what the document will have. */
export function FormTotals({
  lines,
  terms,
}: {
  lines: Line[];
  terms: () => Omit<PricingInput, 'lines'>;
}): ReactNode {
  const { name, clientWith } = useSource();
  const priced = lines.filter((line) => !isBlank(line) && line.price.trim() !== '');
  // Descriptions and accounts change no figure.
  const body = whileTyping(() => ({
    ...terms(),
    lines: priced.map((line) => ({
      ...lineInput('invoices', line),
      description: undefined,
      account: undefined,
    })),
  }));
  const isWanted = body !== undefined && priced.length > 0;
  const { data, error, isFetching } = useQuery({
    queryKey: [name, 'totals', body],
    async queryFn({ signal }) {
      await pause(typingPauseMs);
      return body && clientWith(signal).callRoute('POST /totals/preview', { body });
    },
    enabled: isWanted,
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  const totals = isWanted && !error ? data : undefined;
  return (
    <output className="form-totals" aria-label="Totals" aria-busy={isFetching}>
      {totals ? (
        <>
          {Object.entries({
            Net: totals.net,
            Tax: totals.tax,
            Withheld: totals.withheld && negate(totals.withheld),
          }).map(
            ([label, quantity]) =>
              quantity && (
                <span key={label}>
                  <span className="muted">{label}</span> {formatQuantity(quantity)}
                </span>
              ),
          )}
          <span>
            <span className="muted">Total</span>{' '}
            <strong>{formatMoney({ quantity: totals.gross, commodity: totals.currency })}</strong>
          </span>
        </>
      ) : (
        <span className="muted">
          {error ? 'No total yet. Save to see what is in the way.' : 'No total yet'}
        </span>
      )}
    </output>
  );
}
