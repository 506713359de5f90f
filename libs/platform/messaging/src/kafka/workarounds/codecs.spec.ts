import { CompressionCodecs, CompressionTypes } from 'kafkajs';
import { registerCodecs } from './codecs';

// The frames are from the lz4 command, with -BX. The usual forms of every codec are tested on a real broker.
it.each([
  [
    'a packed block and its size',
    'BCJNGHxA8AAAAAAAAAAcFgAAAM8xMjAwLjAwIFVTRCAMAMxQIFVTRCDv87y8AAAAAH+yukY=',
    '1200.00 USD '.repeat(20),
  ],
  ['a stored block', 'BCJNGHRAvQUAAIBzaG9ydMd0t1AAAAAAx3S3UA==', 'short'],
])('reads an LZ4 frame with block checksums and %s', (_, frame, text) => {
  registerCodecs();
  expect(CompressionCodecs[CompressionTypes.LZ4]().decompress(Buffer.from(frame, 'base64')).toString()).toBe(
    text,
  );
});
