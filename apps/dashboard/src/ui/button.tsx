import type { ComponentProps, ReactNode } from 'react';
import { classes } from './classes';
import { Icon, type IconName } from './icon';

interface ButtonProps extends ComponentProps<'button'> {
  kind?: 'primary' | 'quiet' | 'danger';
  icon?: IconName;
  isSmall?: boolean;
  /** It keeps the focus, which a disabled button would drop. */
  isBusy?: boolean;
  /** The name of a button that shows only its icon. */
  label?: string;
}

export function Button({
  kind,
  icon,
  isSmall,
  isBusy,
  label,
  className,
  onClick,
  children,
  ...rest
}: ButtonProps): ReactNode {
  return (
    <button
      type="button"
      className={classes('button', kind, isSmall && 'small', children === undefined && 'square', className)}
      aria-label={label}
      title={label}
      aria-disabled={isBusy || undefined}
      onClick={(event) => {
        // The second half of a double click would land on whatever the first half brought up.
        if (isBusy || (event.detail > 1 && children !== undefined)) event.preventDefault();
        else onClick?.(event);
      }}
      {...rest}
    >
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}
