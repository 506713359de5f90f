/** The code is in the URL's fragment, which a browser never sends, so no proxy can log it. */
export function signInLink(url: string, code: string): string {
  return `${url.replace(/\/+$/, '')}/#code=${code}`;
}
