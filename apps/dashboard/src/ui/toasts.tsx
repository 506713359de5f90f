import { createContext, use, useEffect, useRef, useState, type ReactNode } from 'react';
import { Icon } from './icon';

const shownMs = 4_000;
const ToastContext = createContext<(text: string) => void>(() => undefined);

export const useToast = (): ((text: string) => void) => use(ToastContext);

export function Toasts({ children }: { children: ReactNode }): ReactNode {
  const [toast, setToast] = useState<{ text: string }>();
  const [show] = useState(() => (text: string) => setToast({ text }));
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (toast === undefined) return;
    // As a popover it stands above an open dialog.
    const popover = element.current;
    popover?.showPopover();
    const timer = setTimeout(() => setToast(undefined), shownMs);
    return () => {
      clearTimeout(timer);
      popover?.hidePopover();
    };
  }, [toast]);
  return (
    <ToastContext value={show}>
      {children}
      <div role="status">
        <div ref={element} className="toast" popover="manual">
          <Icon name="check" />
          {toast?.text}
        </div>
      </div>
    </ToastContext>
  );
}
