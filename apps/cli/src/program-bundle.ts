import { reportFailure } from './failure';
import { ignoreClosedPipe } from './output';
import { program } from './program';

/** Every command but the reports. */
export async function run(args: string[]): Promise<void> {
  ignoreClosedPipe();
  await program().parseAsync(args, { from: 'user' }).catch(reportFailure);
}
