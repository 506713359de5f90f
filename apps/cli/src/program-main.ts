/** Runs any command but the reports. */
import { setFlagsFromString } from 'node:v8';
import { reportFailure } from './failure';
import { standardOutput } from './output';
import { program } from './program';

// On a machine with memory to spare, V8 would let garbage grow to three times what is in use.
setFlagsFromString('--heap-growing-percent=50');
// Help and logs are written without `print`, and their reader too may stop early.
standardOutput();
program().parseAsync().catch(reportFailure);
