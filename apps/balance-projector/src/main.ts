import { runService } from '@counterfoil/hosting';
import { AppModule } from './app-module';

runService({ name: 'balance-projector', module: AppModule });
