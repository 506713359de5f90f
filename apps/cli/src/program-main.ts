/** Runs any command but the reports. */
import { setFlagsFromString } from 'node:v8';
import { reportFailure } from './failure';
import { ignoreClosedPipe } from './output';
import { program } from './program';

// On a machine with memory to spare, V8 would let garbage grow to three times what is in use.
setFlagsFromString('--heap-growing-percent=50');
ignoreClosedPipe();
program().parseAsync().catch(reportFailure);
