import { runService } from '@counterfoil/hosting';
import { AppModule } from './app-module';
import { dashboardFolder } from './settings';

runService({ name: 'report', module: AppModule, dashboard: dashboardFolder });
