package org.lanspan.dns.internal;

import static org.xbill.DNS.ExtendedErrorCodeOption.NOT_SUPPORTED;
import static org.xbill.DNS.ExtendedErrorCodeOption.PROHIBITED;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.server.OpcodeHandler;
import org.lanspan.api.server.OptionHandler;
import org.lanspan.api.server.Peer;
import org.lanspan.api.server.Transport;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.stream.Stream;
import org.lanspan.api.zone.Query;
import org.lanspan.common.callback.SafeCallback;
import org.lanspan.common.limit.MemoryBudget;
import org.lanspan.wire.DnsHeader;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Opcode;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Type;

/** Turns a request, from any transport, into its response. */
final class Dispatcher {
  private static final Outcome NOT_SERVED =
      Outcome.error(Rcode.REFUSED, PROHIBITED, "the client is not on a link or in 'allow'");

  final Handlers<OpcodeHandler> opcodes = new Handlers<>(OpcodeHandler::opcode);
  final Handlers<OptionHandler> options = new Handlers<>(OptionHandler::optionCode);

  private final Access access;
  private final PreparedResponses prepared;
  private final Queries queries;
  private final Waiting waiting;
  private final Unanswered unanswered;
  private long requests;
  private long reused;
  private long malformed;
  private long refused;
  private long failed;
  private long truncated;
  private long subnetsIgnored;

  Dispatcher(
      Scheduler clock,
      MemoryBudget memory,
      Access access,
      Queries queries,
      Waiting waiting,
      Unanswered unanswered) {
    this.access = access;
    this.queries = queries;
    this.waiting = waiting;
    this.unanswered = unanswered;
    prepared =
        new PreparedResponses(
            clock, memory, PreparedResponses.BUDGET_BYTES, code -> options.of(code) != null);
  }

  void countMalformed() {
    malformed++;
  }

  void forgetPrepared() {
    prepared.clear();
  }

  /** The fast path: a response that needs only the query's ID and must not be changed, or null. */
  byte @Nullable [] prepared(
      byte[] message, int length, Access.Visitor visitor, Transport transport) {
    byte[] response = visitor.served() ? prepared.find(message, length, visitor, transport) : null;
    if (response != null) {
      reused++;
    }
    return response;
  }

  /**
   * Gives a datagram to the handler of one of its options, and says whether there was one. The
   * handler's replies carry no scope, so to it a forwarder names nobody.
   */
  boolean divert(byte[] message, Peer peer, Access.Visitor sender) {
    Request request =
        options.isEmpty() || !sender.served() || DnsHeader.opcode(message) != Opcode.QUERY
            ? null
            : Request.read(message);
    if (request == null
        || request.hasBadSubnet()
        || !access.asker(sender, request.subnet()).served()) {
      return false;
    }
    Request.Opt edns = request.edns();
    if (edns != null) {
      for (int code : edns.options().chars().toArray()) {
        OptionHandler handler = options.of(code);
        if (handler != null) {
          SafeCallback.run(() -> handler.received(message, peer));
          return true;
        }
      }
    }
    return false;
  }

  /** Replies exactly once, unless cancelled, to a request that has at least a header. */
  Cancellable handle(byte[] message, Peer peer, Access.Visitor sender, Consumer<byte[]> reply) {
    requests++;
    boolean served = sender.served();
    int opcode = DnsHeader.opcode(message);
    OpcodeHandler handler = opcode == Opcode.QUERY ? null : opcodes.of(opcode);
    if (handler != null && (served || handler.welcomes(peer.client().address()))) {
      return waiting.<byte[]>start(
          peer.client().address(),
          Waiting.placesFor(message, 0),
          handler,
          done -> handler.handle(message, peer, done),
          reply,
          reason ->
              reply.accept(reject(message, peer, sender, Outcome.error(Rcode.SERVFAIL, reason))));
    }
    if (opcode != Opcode.QUERY) {
      Outcome unknown = Outcome.error(Rcode.NOTIMP, NOT_SUPPORTED, "unknown opcode");
      reply.accept(reject(message, peer, sender, served ? unknown : NOT_SERVED));
      return Cancellable.DONE;
    }
    Request request = Request.read(message);
    if (request == null) {
      malformed++;
      reply.accept(DnsHeader.error(message, Rcode.FORMERR));
      return Cancellable.DONE;
    }
    return query(request, peer, sender, reply);
  }

  private Cancellable query(
      Request request, Peer peer, Access.Visitor sender, Consumer<byte[]> reply) {
    subnetsIgnored += request.subnet() != null && !sender.forwarder() ? 1 : 0;
    Access.Visitor asker = access.asker(sender, request.subnet());
    boolean named = !asker.equals(sender);
    Outcome objection = asker.served() ? objection(request) : NOT_SERVED;
    if (objection != null) {
      if (objection.rcode() == Rcode.REFUSED && !request.questions.isEmpty()) {
        Request.Question first = request.questions.get(0);
        unanswered.add(new Query(first.name(), first.type(), asker.client()), objection.reason());
      }
      reply.accept(write(request, peer, sender, objection));
      return Cancellable.DONE;
    }
    // A cache ties only the answer section to the subnet (RFC 7871 §7.3.1).
    boolean withAdditionals = !named;
    return queries.resolve(
        request,
        asker.client(),
        withAdditionals,
        (outcome, current) -> {
          // The transports look after a sender whose standing changed while it waited.
          boolean stale = named && !asker.equals(access.asker(sender, request.subnet()));
          byte[] response = write(request, peer, sender, stale ? NOT_SERVED : outcome);
          if (current != null && !stale) {
            prepared.keep(request.message, sender, peer.transport(), response, current);
          }
          reply.accept(response);
        });
  }

  void report(StatusItem.Builder status) {
    status
        .counter("requests", requests + reused)
        .counter("prepared_hits", reused)
        .counter("prepared_evicted", prepared.evicted())
        .counter("malformed", malformed)
        .counter("refused", refused)
        .counter("failed", failed)
        .counter("truncated", truncated)
        .counter("client_subnets_ignored", subnetsIgnored)
        .counter("waiting_displaced", waiting.displaced())
        .gauge("waiting", waiting.size())
        .gauge("prepared_bytes", prepared.bytes());
  }

  private static @Nullable Outcome objection(Request request) {
    Request.Opt edns = request.edns();
    if (edns != null && edns.version() != 0) {
      return Outcome.error(Rcode.BADVERS, "");
    }
    if (request.questions.isEmpty()) {
      return Outcome.error(Rcode.FORMERR, "no question");
    }
    if (request.hasBadSubnet()) {
      return Outcome.error(Rcode.FORMERR, "the client subnet is malformed or repeated");
    }
    for (Request.Question question : request.questions) {
      int type = question.type();
      if (question.dclass() != DClass.IN) {
        return Outcome.error(Rcode.REFUSED, NOT_SUPPORTED, "only class IN is served");
      } else if (type == Type.AXFR || type == Type.IXFR) {
        return Outcome.error(Rcode.REFUSED, NOT_SUPPORTED, "zones cannot be transferred");
      } else if (type == 0 || type == Type.OPT || (type >= 128 && type < Type.ANY)) {
        return Outcome.error(Rcode.NOTIMP, NOT_SUPPORTED, "not a type of data");
      }
    }
    return null;
  }

  /** Other opcodes need not have the sections of a query. */
  private byte[] reject(byte[] message, Peer peer, Access.Visitor sender, Outcome error) {
    Request request = Request.read(message);
    return request == null
        ? DnsHeader.error(message, error.rcode())
        : write(request, peer, sender, error);
  }

  private byte[] write(Request request, Peer peer, Access.Visitor sender, Outcome outcome) {
    int limit = peer.transport() == Transport.UDP ? request.udpLimit() : Stream.MAX_MESSAGE_BYTES;
    if (outcome.equals(NOT_SERVED) && peer.transport() == Transport.UDP) {
      // The source may be forged, and its owner must get no more than the forger sent.
      limit = Math.min(limit, request.message.length);
    }
    boolean padded = peer.transport() == Transport.TLS && request.isPadded();
    ClientSubnet subnet = request.subnet();
    byte[] echo = subnet == null ? null : subnet.echo(sender.forwarder());
    byte[] response = ResponseWriter.write(request, outcome, limit, padded, echo);
    malformed += outcome.rcode() == Rcode.FORMERR ? 1 : 0;
    refused += outcome.rcode() == Rcode.REFUSED ? 1 : 0;
    failed += outcome.rcode() == Rcode.SERVFAIL ? 1 : 0;
    truncated += (DnsHeader.flags(response) & DnsHeader.TC) != 0 ? 1 : 0;
    return response;
  }
}
