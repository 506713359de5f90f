import { Module } from '@nestjs/common';
import { SessionsController } from './sessions-controller';
import { Tokens } from './tokens';
import { BookTokensController, ServerTokensController } from './tokens-controller';

/** The app provides `Access` and `EVENT_STORE`. */
@Module({
  controllers: [SessionsController, BookTokensController, ServerTokensController],
  providers: [Tokens],
})
export class AccessModule {}
