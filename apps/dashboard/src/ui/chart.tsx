import { lazy, Suspense, useEffect, type ComponentType, type ReactNode } from 'react';
import type { ChartProps, Series } from './chart-props';

export type { Series };

// The chart library is larger than the rest together, so pages do not wait for it.
const loadPlot = (): Promise<{ default: ComponentType<ChartProps> }> => import('./plot');
const Plot = lazy(loadPlot);

/** Fetches the library while the page still waits for its figures. A failure shows when the chart is drawn. */
export function usePlotAhead(): void {
  useEffect(() => void loadPlot().catch(() => undefined), []);
}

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
