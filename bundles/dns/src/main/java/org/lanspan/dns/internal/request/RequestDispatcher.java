package org.lanspan.dns.internal.request;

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
import org.lanspan.dns.internal.access.ClientAccess;
import org.lanspan.dns.internal.access.ClientAccess.Requester;
import org.lanspan.dns.internal.message.ClientSubnetOption;
import org.lanspan.dns.internal.message.DnsRequest;
import org.lanspan.dns.internal.message.ResponseContent;
import org.lanspan.dns.internal.message.ResponseWriter;
import org.lanspan.wire.DnsHeader;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Opcode;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Type;

/**
 * Answers a DNS request from any transport: from the prepared responses, as a query, or through the
 * handler of its opcode or EDNS option.
 */
public final class RequestDispatcher {
  private static final ResponseContent NOT_SERVED =
      ResponseContent.error(Rcode.REFUSED, PROHIBITED, "the client is not on a link or in 'allow'");

  public final HandlersByCode<OpcodeHandler> opcodes = new HandlersByCode<>(OpcodeHandler::opcode);
  public final HandlersByCode<OptionHandler> options =
      new HandlersByCode<>(OptionHandler::optionCode);

  private final ClientAccess access;
  private final PreparedResponses prepared;
  private final QueryProcessor queries;
  private final WaitingRequests waiting;
  private final UnansweredQueries unanswered;
  private long requests;
  private long reused;
  private long malformed;
  private long refused;
  private long failed;
  private long truncated;
  private long subnetsIgnored;

  public RequestDispatcher(
      Scheduler clock,
      MemoryBudget memory,
      ClientAccess access,
      QueryProcessor queries,
      WaitingRequests waiting,
      UnansweredQueries unanswered) {
    this.access = access;
    this.queries = queries;
    this.waiting = waiting;
    this.unanswered = unanswered;
    prepared =
        new PreparedResponses(
            clock, memory, PreparedResponses.BUDGET_BYTES, code -> options.of(code) != null);
  }

  public void countMalformed() {
    malformed++;
  }

  public void forgetPrepared() {
    prepared.clear();
  }

  /** The fast path: a response that needs only the query's ID and must not be changed, or null. */
  public byte @Nullable [] prepared(
      byte[] message, int length, Requester requester, Transport transport) {
    byte[] response =
        requester.served() ? prepared.find(message, length, requester, transport) : null;
    if (response != null) {
      reused++;
    }
    return response;
  }

  /**
   * Gives a datagram to the handler of one of its options, and says whether there was one. The
   * handler's replies carry no scope, so to it a forwarder names nobody.
   */
  public boolean passToOptionHandler(byte[] message, Peer peer, Requester sender) {
    DnsRequest request =
        options.isEmpty() || !sender.served() || DnsHeader.opcode(message) != Opcode.QUERY
            ? null
            : DnsRequest.read(message);
    if (request == null
        || request.hasBadSubnet()
        || !access.actualClient(sender, request.subnet()).served()) {
      return false;
    }
    DnsRequest.Opt edns = request.edns();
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
  public Cancellable handle(byte[] message, Peer peer, Requester sender, Consumer<byte[]> reply) {
    requests++;
    boolean served = sender.served();
    int opcode = DnsHeader.opcode(message);
    OpcodeHandler handler = opcode == Opcode.QUERY ? null : opcodes.of(opcode);
    if (handler != null && (served || handler.welcomes(peer.client().address()))) {
      return waiting.<byte[]>start(
          peer.client().address(),
          WaitingRequests.placesFor(message, 0),
          handler,
          done -> handler.handle(message, peer, done),
          reply,
          reason ->
              reply.accept(
                  reject(message, peer, sender, ResponseContent.error(Rcode.SERVFAIL, reason))));
    }
    if (opcode != Opcode.QUERY) {
      ResponseContent unknown =
          ResponseContent.error(Rcode.NOTIMP, NOT_SUPPORTED, "unknown opcode");
      reply.accept(reject(message, peer, sender, served ? unknown : NOT_SERVED));
      return Cancellable.DONE;
    }
    DnsRequest request = DnsRequest.read(message);
    if (request == null) {
      malformed++;
      reply.accept(DnsHeader.error(message, Rcode.FORMERR));
      return Cancellable.DONE;
    }
    return query(request, peer, sender, reply);
  }

  private Cancellable query(
      DnsRequest request, Peer peer, Requester sender, Consumer<byte[]> reply) {
    subnetsIgnored += request.subnet() != null && !sender.forwarder() ? 1 : 0;
    Requester actual = access.actualClient(sender, request.subnet());
    boolean named = !actual.equals(sender);
    ResponseContent error = actual.served() ? errorFor(request) : NOT_SERVED;
    if (error != null) {
      if (error.rcode() == Rcode.REFUSED && !request.questions.isEmpty()) {
        DnsRequest.Question first = request.questions.get(0);
        unanswered.add(new Query(first.name(), first.type(), actual.client()), error.reason());
      }
      reply.accept(write(request, peer, sender, error));
      return Cancellable.DONE;
    }
    // A cache ties only the answer section to the subnet (RFC 7871 §7.3.1).
    boolean withAdditionals = !named;
    return queries.resolve(
        request,
        actual.client(),
        withAdditionals,
        (content, current) -> {
          // The transports look after a sender whose standing changed while it waited.
          boolean stale = named && !actual.equals(access.actualClient(sender, request.subnet()));
          byte[] response = write(request, peer, sender, stale ? NOT_SERVED : content);
          if (current != null && !stale) {
            prepared.keep(request.message, sender, peer.transport(), response, current);
          }
          reply.accept(response);
        });
  }

  public void report(StatusItem.Builder status) {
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

  private static @Nullable ResponseContent errorFor(DnsRequest request) {
    DnsRequest.Opt edns = request.edns();
    if (edns != null && edns.version() != 0) {
      return ResponseContent.error(Rcode.BADVERS, "");
    }
    if (request.questions.isEmpty()) {
      return ResponseContent.error(Rcode.FORMERR, "no question");
    }
    if (request.hasBadSubnet()) {
      return ResponseContent.error(Rcode.FORMERR, "the client subnet is malformed or repeated");
    }
    for (DnsRequest.Question question : request.questions) {
      int type = question.type();
      if (question.dclass() != DClass.IN) {
        return ResponseContent.error(Rcode.REFUSED, NOT_SUPPORTED, "only class IN is served");
      } else if (type == Type.AXFR || type == Type.IXFR) {
        return ResponseContent.error(Rcode.REFUSED, NOT_SUPPORTED, "zones cannot be transferred");
      } else if (type == 0 || type == Type.OPT || (type >= 128 && type < Type.ANY)) {
        return ResponseContent.error(Rcode.NOTIMP, NOT_SUPPORTED, "not a type of data");
      }
    }
    return null;
  }

  /** Other opcodes need not have the sections of a query. */
  private byte[] reject(byte[] message, Peer peer, Requester sender, ResponseContent error) {
    DnsRequest request = DnsRequest.read(message);
    return request == null
        ? DnsHeader.error(message, error.rcode())
        : write(request, peer, sender, error);
  }

  private byte[] write(DnsRequest request, Peer peer, Requester sender, ResponseContent content) {
    int limit = peer.transport() == Transport.UDP ? request.udpLimit() : Stream.MAX_MESSAGE_BYTES;
    if (content.equals(NOT_SERVED) && peer.transport() == Transport.UDP) {
      // The source may be forged, and its owner must get no more than the forger sent.
      limit = Math.min(limit, request.message.length);
    }
    boolean padded = peer.transport() == Transport.TLS && request.isPadded();
    ClientSubnetOption subnet = request.subnet();
    byte[] echo = subnet == null ? null : subnet.echo(sender.forwarder());
    byte[] response = ResponseWriter.write(request, content, limit, padded, echo);
    malformed += content.rcode() == Rcode.FORMERR ? 1 : 0;
    refused += content.rcode() == Rcode.REFUSED ? 1 : 0;
    failed += content.rcode() == Rcode.SERVFAIL ? 1 : 0;
    truncated += (DnsHeader.flags(response) & DnsHeader.TC) != 0 ? 1 : 0;
    return response;
  }
}
