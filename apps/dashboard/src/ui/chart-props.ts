import type { Quantity } from '@counterfoil/money';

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
