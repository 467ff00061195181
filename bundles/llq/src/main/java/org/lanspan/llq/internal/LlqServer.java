package org.lanspan.llq.internal;

import static org.lanspan.llq.internal.LlqOption.BAD_VERS;
import static org.lanspan.llq.internal.LlqOption.EVENT;
import static org.lanspan.llq.internal.LlqOption.FORMAT_ERR;
import static org.lanspan.llq.internal.LlqOption.NO_SUCH_LLQ;
import static org.lanspan.llq.internal.LlqOption.REFRESH;
import static org.lanspan.llq.internal.LlqOption.SERV_FULL;
import static org.lanspan.llq.internal.LlqOption.SETUP;
import static org.lanspan.llq.internal.LlqOption.UNKNOWN_ERR;
import static org.lanspan.llq.internal.LlqOption.VERSION;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.ClientQuota;
import org.lanspan.api.server.Peer;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.zone.Authority;
import org.lanspan.common.limit.MemoryBudget;
import org.lanspan.wire.Arrears;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/**
 * Answers the set-ups and refreshes of Long-Lived Queries (RFC 8764), and holds the queries. A
 * sender that has not echoed an ID gets no more bytes than it sent, and leaves nothing behind.
 */
final class LlqServer {
  static final int MAX_QUERIES = 1024;
  static final int MAX_QUERIES_EACH = 128;
  static final int FEW_QUERIES = 8;
  static final int QUERIES_FLOOR = 64;
  static final long MIN_LEASE_SECONDS = 30;
  static final long MAX_LEASE_SECONDS = 3600;

  private static final LlqOption FULL = new LlqOption(VERSION, SETUP, SERV_FULL, 0, 60);

  private record ClientQuestion(InetSocketAddress client, Name name, int type) {
    ClientQuestion(Peer peer, Record question) {
      this(peer.remote(), question.getName(), question.getType());
    }
  }

  final Scheduler clock;
  final RecordDeltaCache deltas = new RecordDeltaCache();
  final Arrears arrears;
  @Nullable Authority authority;
  long events;
  long retransmissions;
  long unreachable;
  long stalled;
  long expired;
  long oversize;

  private final Supplier<RandomGenerator> randomSource;
  private final ClientQuota quota;
  private final Map<Long, LongLivedQuery> byId = new HashMap<>();
  private final Map<ClientQuestion, LongLivedQuery> byQuestion = new HashMap<>();
  private @Nullable LlqIdIssuer idIssuer;
  private long challenges;
  private long overLimit;
  private long malformed;

  /** The source is not asked until a client comes, since loading one costs memory. */
  LlqServer(Scheduler clock, MemoryBudget memory, Supplier<RandomGenerator> randomSource) {
    this.clock = clock;
    this.randomSource = randomSource;
    quota =
        new ClientQuota(MAX_QUERIES, MAX_QUERIES_EACH, FEW_QUERIES, QUERIES_FLOOR, memory::isShort);
    arrears = new Arrears(clock, memory::isShort);
  }

  void received(byte[] message, Peer peer) {
    LlqRequest request = LlqRequest.read(message).orElse(null);
    if (request == null || (!request.response() && request.questions().isEmpty())) {
      malformed++;
    } else if (request.response()) {
      for (LlqOption option : request.options()) {
        LongLivedQuery llq = find(option.id(), peer);
        if (llq != null && option.opcode() == EVENT) {
          llq.acknowledged(request.id());
        }
      }
    } else if (!isAwaitingAck(request, peer)) {
      answer(request, peer);
    }
  }

  void close() {
    List.copyOf(byId.values()).forEach(LongLivedQuery::end);
  }

  StatusItem status() {
    return StatusItem.of("subscriptions", "llq")
        .gauge("subscriptions", quota.total())
        .counter("challenges", challenges)
        .counter("events", events)
        .counter("retransmissions", retransmissions)
        .counter("unreachable", unreachable)
        .counter("subscriptions_stalled", stalled)
        .counter("expired", expired)
        .counter("subscriptions_over_limit", overLimit)
        .counter("oversize_records", oversize)
        .counter("malformed", malformed)
        .build();
  }

  void forget(LongLivedQuery llq) {
    byId.remove(llq.id);
    byQuestion.remove(new ClientQuestion(llq.peer, llq.question));
    quota.release(llq.peer.client().address());
    deltas.clear();
  }

  private boolean isAwaitingAck(LlqRequest request, Peer peer) {
    return request.options().stream()
        .map(option -> find(option.id(), peer))
        .map(llq -> llq == null ? null : llq.pendingAck())
        .anyMatch(pendingAck -> pendingAck != null && pendingAck.takeRetransmission(request));
  }

  private void answer(LlqRequest request, Peer peer) {
    List<LlqOption> options = new ArrayList<>();
    Map<Integer, LongLivedQuery> accepted = new LinkedHashMap<>();
    for (int i = 0; i < request.questions().size(); i++) {
      int index = i;
      options.add(answer(request, index, peer, llq -> accepted.put(index, llq)));
    }
    if (accepted.isEmpty()) {
      byte[] reply = LlqResponseWriter.answering(request).finish(options);
      if (reply.length <= request.length()) {
        peer.send(reply);
      }
      return;
    }
    for (LongLivedQuery llq : accepted.values()) {
      // A query waits in one handshake only, which bounds their number.
      PendingLlqAck earlier = llq.pendingAck();
      if (earlier != null) {
        earlier.send();
      }
    }
    PendingLlqAck pendingAck = new PendingLlqAck(this, peer, request, options, accepted);
    accepted.values().forEach(llq -> llq.await(pendingAck));
    pendingAck.check();
  }

  private LlqOption answer(
      LlqRequest request, int index, Peer peer, Consumer<LongLivedQuery> accepted) {
    Record question = request.questions().get(index);
    LlqOption option = request.option(index);
    int opcode = option.opcode() == REFRESH ? REFRESH : SETUP;
    if (option.version() != VERSION) {
      return LlqOption.failure(opcode, BAD_VERS);
    } else if (option.opcode() != opcode || !isSpecific(question)) {
      malformed++;
      return LlqOption.failure(opcode, FORMAT_ERR);
    } else if (opcode == REFRESH) {
      return refresh(option, peer);
    } else if (question.getDClass() != DClass.IN
        || authority == null
        || authority.apexOf(question.getName()).isEmpty()) {
      return LlqOption.failure(SETUP, UNKNOWN_ERR);
    } else if (option.id() == 0) {
      return challenge(option, question, peer);
    }
    LongLivedQuery llq = find(option.id(), peer);
    if (llq == null || !llq.question.equals(question)) {
      if (!idIssuer().isValid(option.id(), peer.remote(), question, option.leaseSeconds())) {
        return LlqOption.failure(SETUP, NO_SUCH_LLQ);
      }
      llq = start(option, question, peer, request.packetBytes());
    }
    if (llq == null) {
      overLimit++;
      return FULL;
    }
    accepted.accept(llq);
    return option;
  }

  private LlqOption challenge(LlqOption option, Record question, Peer peer) {
    if (!quota.hasRoom(peer.client().address())
        && !byQuestion.containsKey(new ClientQuestion(peer, question))) {
      overLimit++;
      return FULL;
    }
    challenges++;
    long lease = granted(option.leaseSeconds());
    return LlqOption.of(SETUP, idIssuer().issue(peer.remote(), question, lease), lease);
  }

  /** A client that sets a question up again has forgotten the first, which makes way. */
  private @Nullable LongLivedQuery start(
      LlqOption option, Record question, Peer peer, int packetBytes) {
    LongLivedQuery earlier = byQuestion.get(new ClientQuestion(peer, question));
    if (earlier != null) {
      earlier.end();
    }
    if (byId.containsKey(option.id()) || !quota.take(peer.client().address())) {
      return null;
    }
    LongLivedQuery llq = new LongLivedQuery(this, option.id(), peer, question, packetBytes);
    byId.put(llq.id, llq);
    byQuestion.put(new ClientQuestion(peer, question), llq);
    llq.renew(option.leaseSeconds());
    llq.follow();
    return llq;
  }

  /** §7. */
  private LlqOption refresh(LlqOption option, Peer peer) {
    LongLivedQuery llq = find(option.id(), peer);
    if (llq == null) {
      return new LlqOption(VERSION, REFRESH, NO_SUCH_LLQ, option.id(), 0);
    }
    long lease = option.leaseSeconds() == 0 ? 0 : granted(option.leaseSeconds());
    if (lease == 0) {
      llq.end();
    } else {
      llq.renew(lease);
    }
    return LlqOption.of(REFRESH, llq.id, lease);
  }

  /** The query with the ID, if it is this sender's and events can still reach it. */
  private @Nullable LongLivedQuery find(long id, Peer sender) {
    LongLivedQuery llq = byId.get(id);
    if (llq != null && !llq.peer.isOpen()) {
      llq.end();
      return null;
    }
    return llq != null && llq.peer.remote().equals(sender.remote()) ? llq : null;
  }

  LlqIdIssuer idIssuer() {
    if (idIssuer == null) {
      idIssuer = new LlqIdIssuer(clock, randomSource.get());
    }
    return idIssuer;
  }

  private static long granted(long wantedSeconds) {
    return Math.max(MIN_LEASE_SECONDS, Math.min(wantedSeconds, MAX_LEASE_SECONDS));
  }

  /** §5.2.1, which gives class NONE the number 0. */
  private static boolean isSpecific(Record question) {
    int dclass = question.getDClass();
    return question.getType() != 0
        && Type.isRR(question.getType())
        && dclass != DClass.ANY
        && dclass != DClass.NONE
        && dclass != 0;
  }
}
