import { displayWidth } from '@counterfoil/text';

/** Where text that is too long loses its characters. */
export type Truncation = 'leading' | 'middle' | 'trailing';

export function shorten(text: string, width: number, where: Truncation = 'trailing'): string {
  if (width === 0 || displayWidth(text) <= width) return text;
  const room = Math.max(0, width - 2);
  const front = { leading: 0, middle: Math.floor(room / 2), trailing: room }[where];
  return `${fitting([...text], front).join('')}..${fitting([...text].reverse(), room - front)
    .reverse()
    .join('')}`;
}

/** Shortens the parents' names, the outer ones most, and only then cuts the front off. */
export function shortenAccount(account: string, width: number, parentLengthMin: number): string {
  const length = displayWidth(account);
  if (width === 0 || length <= width) return account;
  const parents = account.split(':').map((part) => [...part]);
  const leaf = parents.pop() ?? [];
  const parentsLength = length - displayWidth(leaf.join(''));
  let excess = length - width;
  for (let pass = 1; excess > 0 && parents.some((name) => name.length > parentLengthMin); pass++) {
    for (const [index, name] of parents.entries()) {
      const weight = parents.length - index;
      const share = Math.ceil(
        (excess * (name.length + weight * 3) * pass) / Math.max(1, parentsLength - weight),
      );
      let kept = name.length - Math.max(0, Math.min(share, excess, name.length - parentLengthMin));
      while (kept < name.length && kept > parentLengthMin && name[kept - 1] === ' ') kept--;
      excess -= name.length - kept;
      name.length = kept;
    }
  }
  const short = [...parents, leaf].map((name) => name.join('')).join(':');
  return shorten(short, width, 'leading');
}

function fitting(characters: string[], width: number): string[] {
  let used = 0;
  return characters.filter((character) => (used += displayWidth(character)) <= width);
}
