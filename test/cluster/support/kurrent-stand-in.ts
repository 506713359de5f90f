/**
 * NOT KurrentDB: an in-memory gRPC server with the calls that the adapter makes, built on the service
 * definitions in the official client, for where the real server cannot be had. It follows the documented
 * rules for expected revisions, repeated appends, missing streams and the size of an append. With `leaderPort` it
 * is a follower, which sends callers there.
 */
import { promisify } from 'node:util';
import { Metadata, Server, ServerCredentials, status } from '@grpc/grpc-js';
import { ServerFeaturesService } from '@kurrent/kurrentdb-client/generated/kurrentdb/protocols/v1/serverfeatures_grpc_pb';
import {
  SupportedMethod,
  SupportedMethods,
} from '@kurrent/kurrentdb-client/generated/kurrentdb/protocols/v1/serverfeatures_pb';
import * as shared from '@kurrent/kurrentdb-client/generated/kurrentdb/protocols/v1/shared_pb';
import { Status } from '@kurrent/kurrentdb-client/generated/kurrentdb/protocols/v1/status_pb';
import { StreamsService } from '@kurrent/kurrentdb-client/generated/kurrentdb/protocols/v1/streams_grpc_pb';
import {
  AppendResp,
  BatchAppendResp,
  ReadReq,
  ReadResp,
} from '@kurrent/kurrentdb-client/generated/kurrentdb/protocols/v1/streams_pb';
import { Any } from 'google-protobuf/google/protobuf/any_pb';

const nameOf = (identifier) => Buffer.from(identifier.getStreamName_asU8()).toString();

export async function startKurrentStandIn({
  appendBytesMax = 256 * 1024 * 1024,
  writeTimeoutMs = 2_000,
  leaderPort = 0,
} = {}) {
  const role = { leaderPort };
  const streams = new Map();
  const subscriptions = new Map();
  let commitPosition = 0;

  function append(options, messages) {
    const identifier = options.getStreamIdentifier();
    const name = nameOf(identifier);
    const held = streams.get(name) ?? [];
    if (messages.reduce((sum, message) => sum + message.getData_asU8().length, 0) > appendBytesMax)
      return failure('MaximumAppendSizeExceeded', (details) => details.setMaxappendsize(appendBytesMax));
    const expected = options.hasAny()
      ? held.length
      : options.hasNoStream()
        ? 0
        : Number(options.getStreamPosition?.() ?? options.getRevision()) + 1;
    if (expected === held.length) {
      streams.set(name, held);
      for (const message of messages) {
        const response = recorded(identifier, message, held.length, ++commitPosition);
        held.push({ id: message.getId().getString(), response });
        for (const [call, prefixes] of subscriptions)
          if (prefixes.some((prefix) => name.startsWith(prefix))) call.write(response);
      }
    } else if (
      !messages.every((message, index) => held[expected + index]?.id === message.getId().getString())
    ) {
      return failure('WrongExpectedVersion', (details) => {
        if (held.length === 0) details.setCurrentNoStream(new shared.Empty());
        else details.setCurrentStreamRevision(String(held.length - 1));
        if (expected === 0) details.setExpectedNoStream(new shared.Empty());
        else details.setExpectedStreamPosition(String(expected - 1));
      });
    }
    const success = new BatchAppendResp.Success().setCurrentRevision(String(expected + messages.length - 1));
    return new BatchAppendResp().setSuccess(success);
  }

  function notLeader() {
    const leader = { 'leader-endpoint-host': '127.0.0.1', 'leader-endpoint-port': role.leaderPort };
    return exception(status.NOT_FOUND, 'not-leader', leader);
  }

  function appendInOneCall(call, answer) {
    const requests = [];
    call.on('data', (request) => requests.push(request));
    call.on('end', () => {
      if (call.cancelled) return;
      if (role.leaderPort) return answer(notLeader());
      const [header, ...rest] = requests;
      const outcome = append(
        header.getOptions(),
        rest.map((request) => request.getProposedMessage()),
      );
      if (outcome.hasSuccess()) {
        const success = new AppendResp.Success().setCurrentRevision(
          outcome.getSuccess().getCurrentRevision(),
        );
        return answer(null, new AppendResp().setSuccess(success));
      }
      if (outcome.getError().getMessage() === 'WrongExpectedVersion')
        return answer(null, new AppendResp().setWrongExpectedVersion(new AppendResp.WrongExpectedVersion()));
      const limit = { 'maximum-append-size': appendBytesMax };
      answer(exception(status.INVALID_ARGUMENT, 'maximum-append-size-exceeded', limit));
    });
  }

  function batchAppend(call) {
    const unfinished = new Map();
    call.on('data', (request) => {
      if (role.leaderPort) return call.emit('error', notLeader());
      const id = request.getCorrelationId();
      const batch = unfinished.get(id.getString()) ?? {
        options: request.getOptions(),
        messages: [],
        began: Date.now(),
      };
      batch.messages = batch.messages.concat(request.getProposedMessagesList());
      unfinished.set(id.getString(), batch);
      if (!request.getIsFinal()) return;
      unfinished.delete(id.getString());
      const isLate = !request.hasOptions() && Date.now() - batch.began >= writeTimeoutMs;
      const response = isLate ? failure('Timeout', () => undefined) : append(batch.options, batch.messages);
      call.write(response.setCorrelationId(id).setStreamIdentifier(batch.options.getStreamIdentifier()));
    });
    call.on('end', () => call.end());
  }

  function read(call) {
    const options = call.request.getOptions();
    if (options.hasSubscription() && options.getAll()?.hasEnd()) {
      subscriptions.set(call, options.getFilter().getStreamIdentifier().getPrefixList());
      call.on('cancelled', () => subscriptions.delete(call));
      return call.write(
        new ReadResp().setConfirmation(new ReadResp.SubscriptionConfirmation().setSubscriptionId('all')),
      );
    }
    if (role.leaderPort && call.metadata.get('requires-leader')[0] === 'true')
      return call.emit('error', notLeader());
    const stream = options.getStream();
    if (stream === undefined || options.hasSubscription())
      return call.emit('error', {
        code: status.UNIMPLEMENTED,
        details: 'The stand-in does not have this read',
      });
    const held = streams.get(nameOf(stream.getStreamIdentifier()));
    if (held === undefined) {
      call.write(
        new ReadResp().setStreamNotFound(
          new ReadResp.StreamNotFound().setStreamIdentifier(stream.getStreamIdentifier()),
        ),
      );
      return call.end();
    }
    const from = stream.hasEnd() ? held.length : Number(stream.getRevision());
    const count = Number(options.getCount());
    const isBackwards = options.getReadDirection() === ReadReq.Options.ReadDirection.BACKWARDS;
    const found = isBackwards
      ? held
          .slice(0, from + 1)
          .slice(-count)
          .reverse()
      : held.slice(from, from + count);
    for (const { response } of found) call.write(response);
    call.end();
  }

  const server = new Server({ 'grpc.max_receive_message_length': 17 * 1024 * 1024 });
  server.addService(StreamsService, { append: appendInOneCall, batchAppend, read });
  server.addService(ServerFeaturesService, { getSupportedMethods: (_, answer) => answer(null, features()) });
  const port = await promisify(server.bindAsync.bind(server))(
    '127.0.0.1:0',
    ServerCredentials.createInsecure(),
  );
  return {
    url: `kurrentdb://127.0.0.1:${port}?tls=false`,
    port,
    role,
    close: async () => server.forceShutdown(),
  };
}

function features() {
  const methods = ['read', 'append', 'batchappend'].map((name) =>
    new SupportedMethod().setServiceName('event_store.client.streams.streams').setMethodName(name),
  );
  return new SupportedMethods().setEventStoreServerVersion('25.1.0').setMethodsList(methods);
}

function recorded(identifier, message, revision, commitPosition) {
  const position = String(commitPosition);
  const event = new ReadResp.ReadEvent.RecordedEvent()
    .setId(message.getId())
    .setStreamIdentifier(identifier)
    .setStreamRevision(String(revision))
    .setPreparePosition(position)
    .setCommitPosition(position)
    .setData(message.getData_asU8());
  message.getMetadataMap().forEach((value, name) => event.getMetadataMap().set(name, value));
  // In ticks of 100 nanoseconds.
  event.getMetadataMap().set('created', `${Date.now()}0000`);
  return new ReadResp().setEvent(new ReadResp.ReadEvent().setEvent(event).setCommitPosition(position));
}

function exception(code, name, fields) {
  const metadata = new Metadata();
  for (const [key, value] of Object.entries({ exception: name, ...fields })) metadata.set(key, String(value));
  return { code, details: name, metadata };
}

function failure(type, fill) {
  const [details, packed] = [new shared[type](), new Any()];
  fill(details);
  packed.pack(details.serializeBinary(), `event_store.client.${type}`);
  return new BatchAppendResp().setError(new Status().setMessage(type).setDetails(packed));
}
