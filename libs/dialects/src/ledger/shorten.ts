import { displayWidth } from '@counterfoil/text';

const parentLengthMin = 2;

export function shortenEnd(text: string, width: number): string {
  if (displayWidth(text) <= width) return text;
  return `${fitting([...text], width - 2).join('')}..`;
}

/** Shortens the parents' names, the outer ones most, and only then cuts the front off. */
export function shortenAccount(account: string, width: number): string {
  const length = displayWidth(account);
  if (length <= width) return account;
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
  return displayWidth(short) <= width
    ? short
    : `..${fitting([...short].reverse(), width - 2)
        .reverse()
        .join('')}`;
}

function fitting(characters: string[], width: number): string[] {
  let used = 0;
  return characters.filter((character) => (used += displayWidth(character)) <= width);
}
