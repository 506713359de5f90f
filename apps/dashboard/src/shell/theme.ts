const storageKey = 'counterfoil.theme';
const systemTheme = (): string => (matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light');

export function applyStoredTheme(): void {
  document.documentElement.style.colorScheme = localStorage.getItem(storageKey) ?? '';
}

/** Switching back to the system's theme follows the system again. */
export function switchTheme(): void {
  const other = (localStorage.getItem(storageKey) ?? systemTheme()) === 'dark' ? 'light' : 'dark';
  if (other === systemTheme()) localStorage.removeItem(storageKey);
  else localStorage.setItem(storageKey, other);
  applyStoredTheme();
}
