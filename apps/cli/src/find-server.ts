import { UserError } from '@counterfoil/runtime';
import { localServers } from '@counterfoil/server/local';

export function findServer(): { url: string; token: string } {
  const { COUNTERFOIL_URL: url, COUNTERFOIL_TOKEN: token } = process.env;
  if (url && !/^https?:\/\/[^/]/.test(url))
    throw new UserError(`COUNTERFOIL_URL must start with http:// or https://, unlike "${url}"`);
  if (url && token) return { url, token };
  const sameAddress = (address: string): string =>
    address.replace(/\/+$/, '').replace('//localhost:', '//127.0.0.1:');
  const [server, other] = localServers().filter(
    (local) => !url || sameAddress(local.url) === sameAddress(url),
  );
  if (server === undefined) {
    throw new UserError(
      url
        ? `set COUNTERFOIL_TOKEN to a token for ${url}`
        : 'no server is running: start one with "counterfoil serve", or set COUNTERFOIL_URL and COUNTERFOIL_TOKEN',
    );
  }
  if (other !== undefined)
    process.stderr.write(
      `Using the newest of several servers, ${server.url}. COUNTERFOIL_URL chooses another.\n`,
    );
  return { url: server.url, token: token || server.token };
}
