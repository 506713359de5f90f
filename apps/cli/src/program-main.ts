/** Runs any command but the reports and the services. */
import { reportFailure } from '@counterfoil/runtime';
import { standardOutput } from './output';
import { program } from './program';

// Help and logs are written without `print`, and their reader too may stop early.
standardOutput();
program().parseAsync().catch(reportFailure);
