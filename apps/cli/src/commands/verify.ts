import { verifyAgainst } from '@counterfoil/audit';
import { verifyLog } from '@counterfoil/event-store';
import { openLog, sound } from '../audit/log-lines';
import { describeVerified, trustedCheckpoints, type TrustOptions } from '../audit/trust';
import { print } from '../output';

export interface VerifyOptions extends TrustOptions {
  book?: string;
}

export async function verify(file: string | undefined, options: VerifyOptions): Promise<void> {
  const checkpoints = trustedCheckpoints(options);
  const { name, lines } = openLog(file, options.book);
  await print([
    describeVerified(sound(await verifyAgainst(verifyLog, lines, checkpoints), name, options.book)),
  ]);
}
