import { Problem } from './problem';

const mebibyte = 2 ** 20;

export interface BodyLimits {
  /** A body up to this size is small. */
  smallBytesMax: number;
  /** Small bodies have room of their own, so that uploads cannot crowd out ordinary posts. */
  smallTogetherMax: number;
  /** At least the largest body that any route takes. */
  largeTogetherMax: number;
}

export const defaultBodyLimits: BodyLimits = {
  smallBytesMax: mebibyte,
  smallTogetherMax: 64 * mebibyte,
  largeTogetherMax: 256 * mebibyte,
};

/** One request's share of the budget. */
export interface BodyHold {
  /** Holds this many bytes in all. If there is no room, it holds none and gives the refusal. */
  grow(bytes: number): Problem | undefined;
  release(): void;
}

/** Bounds the bodies that a process holds at once. Bytes count as they arrive, so a slow sender holds only those. */
export class BodyBudget {
  private readonly held = { small: 0, large: 0 };

  constructor(private readonly limits = defaultBodyLimits) {}

  hold(): BodyHold {
    const { held, limits } = this;
    let [kind, own]: [keyof typeof held, number] = ['small', 0];
    const release = (): void => {
      held[kind] -= own;
      own = 0;
    };
    const grow = (bytes: number): Problem | undefined => {
      release();
      kind = bytes > limits.smallBytesMax ? 'large' : 'small';
      const limit = limits[`${kind}TogetherMax`];
      if (held[kind] + bytes > limit) {
        const detail = `the ${kind} bodies under way have reached the limit of ${limit} bytes together; try again`;
        return new Problem(429, 'too_many_uploads', detail);
      }
      held[kind] += own = bytes;
      return undefined;
    };
    return { grow, release };
  }
}
