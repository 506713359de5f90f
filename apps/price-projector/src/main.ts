import { runService } from '@counterfoil/hosting';
import { AppModule } from './app-module';

runService({ name: 'price-projector', module: AppModule });
