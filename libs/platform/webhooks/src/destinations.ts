/** Where the operator lets webhooks go. A book's administrator chooses a URL, and must not reach anything else. */
import ipaddr from 'ipaddr.js';

export interface Destinations {
  origins: string[];
  /** Ranges outside the public internet that their host names may resolve to, in CIDR notation. */
  networks: string[];
}

export const noDestinations: Destinations = { origins: [], networks: [] };

export function isNetwork(text: string): boolean {
  return ipaddr.isValidCIDR(text);
}

/** An address written in an allowed origin needs no further check: the operator named it. */
export function findUrlFault(text: string, { origins }: Destinations): string | undefined {
  if (!/^https?:\/\/\S+$/i.test(text) || !URL.canParse(text)) return 'it must be an http:// or https:// URL';
  const { origin, username, password } = new URL(text);
  if (username !== '' || password !== '') return 'it must not hold a user or a password';
  return origins.includes(origin)
    ? undefined
    : `the operator has not listed ${origin} in COUNTERFOIL_WEBHOOK_DESTINATIONS`;
}

/** Whether an allowed host name may lead to this address. Whoever runs its DNS could point it at our own network. */
export function mayResolveTo(host: string, text: string, { networks }: Destinations): boolean {
  if (!ipaddr.isValid(text)) return false;
  const address = ipaddr.process(text);
  // The library calls an IPv6 address unicast even outside the block that is routed on the internet.
  const isPublic =
    address.range() === 'unicast' &&
    (address.kind() === 'ipv4' || address.match(ipaddr.parseCIDR('2000::/3')));
  if (isPublic || (host === 'localhost' && address.range() === 'loopback')) return true;
  return networks
    .map((network) => ipaddr.parseCIDR(network))
    .some((network) => network[0].kind() === address.kind() && address.match(network));
}
