export * from './command-module';
export * from './command-service';
