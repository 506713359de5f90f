/** Runs any command but the reports. */
import { setFlagsFromString } from 'node:v8';
import { reportFailure } from './failure';
import { standardOutput } from './output';
import { program } from './program';

// On a machine with memory to spare, V8 would let garbage grow to three times what is in use. A cluster's
// services have small heaps, which this would have it collect all the time.
if (process.argv[2] !== 'service') setFlagsFromString('--heap-growing-percent=50');
// V8 would learn from the start-up that some objects live long, and then keep every request that has one.
setFlagsFromString('--no-allocation-site-pretenuring');
// Help and logs are written without `print`, and their reader too may stop early.
standardOutput();
program().parseAsync().catch(reportFailure);
