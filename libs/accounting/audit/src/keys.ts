/** Ed25519 keys, and statements signed with them. */
import { createPrivateKey, createPublicKey, generateKeyPairSync, sign, verify } from 'node:crypto';
import type { KeyObject } from 'node:crypto';
import { InputError } from '@counterfoil/text';
import canonicalize from 'canonicalize';

/** The 32 bytes of a public key, in base64url. */
export type PublicKey = string;

export interface Signed {
  key: PublicKey;
  /** In base64url, over the RFC 8785 canonical JSON of every other field. */
  signature: string;
}

/** As PEM, which `openssl` reads too. */
export function newKeyPair(): { privateKey: string; publicKey: string } {
  return generateKeyPairSync('ed25519', {
    privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
    publicKeyEncoding: { type: 'spki', format: 'pem' },
  });
}

export function readPrivateKey(pem: string): KeyObject {
  return readKey(createPrivateKey, pem, 'private');
}

/** A private key stands for its public half. */
export function readPublicKey(pem: string): PublicKey {
  return publicKeyOf(readKey(createPublicKey, pem, 'public'));
}

export function signed<Statement extends object>(
  statement: Statement,
  privateKey: KeyObject,
): Statement & Signed {
  const content = { ...statement, key: publicKeyOf(createPublicKey(privateKey)) };
  return { ...content, signature: sign(null, bytesOf(content), privateKey).toString('base64url') };
}

export function hasValidSignature({ signature, ...content }: Signed): boolean {
  try {
    const key = createPublicKey({ key: { kty: 'OKP', crv: 'Ed25519', x: content.key }, format: 'jwk' });
    return verify(null, bytesOf(content), key, Buffer.from(signature, 'base64url'));
  } catch {
    return false;
  }
}

const bytesOf = (content: object): Buffer => Buffer.from(canonicalize(content) ?? '');
const publicKeyOf = (key: KeyObject): PublicKey => key.export({ format: 'jwk' }).x ?? '';

function readKey(parse: (pem: string) => KeyObject, pem: string, half: string): KeyObject {
  let key: KeyObject | undefined;
  try {
    key = parse(pem);
  } catch {
    // OpenSSL's own message names only the routine that failed.
  }
  if (key?.asymmetricKeyType === 'ed25519') return key;
  throw new InputError(`it is not an unencrypted Ed25519 ${half} key in PEM`);
}
