/** Runs any command but the reports. */
import { reportFailure } from './failure';
import { ignoreClosedPipe } from './output';
import { program } from './program';

ignoreClosedPipe();
program().parseAsync().catch(reportFailure);
