import { runService } from '@counterfoil/hosting';
import { AppModule } from './app-module';

runService({ name: 'command', module: AppModule });
