import '@fontsource-variable/inter/wght.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { takeRefusal } from './access/provider';
import { App } from './app';
import { signIn, takeCode } from './access/stored-token';
import { applyStoredTheme } from './shell/theme';
import './styles/index.css';

applyStoredTheme();
const code = takeCode();
// A link pasted into an open tab changes only the fragment.
addEventListener('hashchange', () => location.hash.startsWith('#code=') && location.reload());

function render(linkError?: unknown): void {
  createRoot(document.getElementById('root') as HTMLElement).render(
    <StrictMode>
      <App linkError={linkError} />
    </StrictMode>,
  );
}

if (code === null) render(takeRefusal());
else signIn(code).then(() => render(), render);
