import * as asia from './asia';
import * as easternEurope from './eastern-europe';
import type { Language } from './language';
import * as northernEurope from './northern-europe';
import * as westernEurope from './western-europe';

export * from './language';

export const languages: Language[] = [westernEurope, northernEurope, easternEurope, asia].flatMap((region) =>
  Object.values(region),
);
