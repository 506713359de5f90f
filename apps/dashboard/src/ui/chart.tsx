import type { Quantity } from '@counterfoil/money';
import { lazy, Suspense, type ReactNode } from 'react';

export interface Series {
  name: string;
  colour: 'first' | 'second' | 'third';
  shape: 'bar' | 'area' | 'line';
}

export interface ChartProps {
  label: string;
  series: Series[];
  /** One value for each series. With `time`, points are spaced by it instead of evenly. */
  points: { label: string; time?: number; values: Quantity[] }[];
  /** The decimals in the tooltip. By default, all. */
  places?: number;
}

// The chart library is larger than the rest together, so pages do not wait for it.
const Plot = lazy(() => import('./plot'));

export function Chart(props: ChartProps): ReactNode {
  return (
    <div className="chart">
      <Suspense fallback={<span aria-busy="true" />}>
        <Plot {...props} />
      </Suspense>
    </div>
  );
}

export function Legend({ series }: { series: Series[] }): ReactNode {
  return (
    <div className="legend">
      {series.map(({ name, colour }) => (
        <span key={name}>
          <i className={colour} />
          {name}
        </span>
      ))}
    </div>
  );
}
