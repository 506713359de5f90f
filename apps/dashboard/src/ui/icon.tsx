import type { ReactNode } from 'react';

const ring = 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18z';
const sheet = 'M6 3h8l5 5v13H6zM14 3v5h5';

/** Strokes on a grid of 24. */
const drawings = {
  overview: 'M4 4h7v9H4zM14 4h6v5h-6zM14 12h6v8h-6zM4 16h7v4H4z',
  tree: 'M4 5h10M7 5v14h3M7 12h3M13 12h7M13 19h7',
  list: 'M4 6h16M4 12h16M4 18h10',
  gauge: 'M4.5 19a9 9 0 1 1 15 0M12 14l4-5',
  trend: 'M3 17l6-6 4 4 8-8M16 7h5v5',
  statement: `${sheet}M9.5 13h6M9.5 17h6`,
  invoice: `${sheet}M9.5 15h6M13 12.5l2.5 2.5-2.5 2.5`,
  bill: 'M6 3h12v18l-3-2-3 2-3-2-3 2zM9.5 8h5M9.5 12h5',
  person: 'M12 4a4 4 0 1 0 0 8 4 4 0 0 0 0-8zM4.5 20c1-6.5 14-6.5 15 0',
  box: 'M12 3l8 4.5v9L12 21l-8-4.5v-9zM4 7.5l8 4.5 8-4.5M12 12v9',
  percent:
    'M18 6L6 18M7.5 5a2.5 2.5 0 1 0 0 5 2.5 2.5 0 0 0 0-5zM16.5 14a2.5 2.5 0 1 0 0 5 2.5 2.5 0 0 0 0-5z',
  bank: 'M3 9l9-5 9 5zM6 12v5M12 12v5M18 12v5M3 20h18',
  upload: 'M12 16V4M7 9l5-5 5 5M4 16v4h16v-4',
  download: 'M12 4v12M7 11l5 5 5-5M4 16v4h16v-4',
  inbox: 'M3 13l3-8h12l3 8v6H3zM3 13h5l1.5 3h5l1.5-3h5',
  book: 'M5 19V5a2 2 0 0 1 2-2h12v14H7a2 2 0 0 0 0 4h12M9 7h6',
  lock: 'M5 11h14v9H5zM8 11V8a4 4 0 0 1 8 0v3',
  shield: 'M12 3l8 3v6c0 4.5-3.5 7.5-8 9-4.5-1.5-8-4.5-8-9V6zM8.5 12l2.5 2.5 4.5-5',
  key: 'M8 11a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9zM11.5 12.5L20 4M16 8l3 3',
  sliders: 'M4 7h9M17 7h3M4 17h3M11 17h9M15 5a2 2 0 1 0 0 4 2 2 0 0 0 0-4zM9 15a2 2 0 1 0 0 4 2 2 0 0 0 0-4z',
  clock: `${ring}M12 7v5l3 2`,
  alert: `${ring}M12 7.5v5.5M12 16.5v.01`,
  info: `${ring}M12 11v5.5M12 7.5v.01`,
  check: 'M5 12.5l4.5 4.5L19 7.5',
  plus: 'M12 5v14M5 12h14',
  close: 'M6 6l12 12M18 6L6 18',
  chevron: 'M9 6l6 6-6 6',
  switch: 'M8 9l4-4 4 4M8 15l4 4 4-4',
  menu: 'M4 6h16M4 12h16M4 18h16',
  repeat: 'M4 11V9a3 3 0 0 1 3-3h12M16 3l3 3-3 3M20 13v2a3 3 0 0 1-3 3H5M8 21l-3-3 3-3',
  pencil: 'M4 20l1-4L16 5l3 3L8 19zM14 7l3 3',
  undo: 'M8 5l-4 4 4 4M4 9h10a5.5 5.5 0 0 1 0 11h-3',
  theme: `${ring}M12 3v18M12 8l4-4M12 13l7-6.5M12 18l8.5-8`,
  leave: 'M10 4H5v16h5M10 12h10M16 8l4 4-4 4',
};

export type IconName = keyof typeof drawings;

export function Icon({ name }: { name: IconName }): ReactNode {
  return (
    <svg className="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={drawings[name]} />
    </svg>
  );
}
