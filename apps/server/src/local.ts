/** What the command line needs in order to start or find a server. It loads neither NestJS nor a driver. */
export * from './local-servers';
export * from './settings';
export * from './sign-in-link';
