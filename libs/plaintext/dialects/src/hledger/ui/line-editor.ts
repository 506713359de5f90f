/** The line in which a filter is typed. */
export interface EditedLine {
  before: string;
  /** From the cursor on. */
  after: string;
}

const lengthMax = 2_000;

export function edited({ before, after }: EditedLine, key: string): EditedLine {
  const [last = ''] = [...before].slice(-1);
  const [next = ''] = after;
  const [head, tail] = [before.slice(0, before.length - last.length), after.slice(next.length)];
  switch (key) {
    case 'LEFT':
    case 'CTRL_B':
      return { before: head, after: last + after };
    case 'RIGHT':
    case 'CTRL_F':
      return { before: before + next, after: tail };
    case 'HOME':
    case 'CTRL_A':
      return { before: '', after: before + after };
    case 'END':
    case 'CTRL_E':
      return { before: before + after, after: '' };
    case 'BACKSPACE':
      return { before: head, after };
    case 'DELETE':
    case 'CTRL_D':
      return { before, after: tail };
    case 'CTRL_K':
      return { before, after: '' };
    case 'CTRL_U':
      return { before: '', after };
    default:
      return [...key].length === 1 && before.length + after.length < lengthMax
        ? { before: before + key, after }
        : { before, after };
  }
}
