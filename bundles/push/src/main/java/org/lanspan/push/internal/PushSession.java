package org.lanspan.push.internal;

import java.net.InetAddress;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.server.Session;
import org.lanspan.api.server.SessionHandler;
import org.lanspan.api.server.Transport;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Authority;
import org.lanspan.api.zone.Query;
import org.lanspan.api.zone.Watcher;
import org.lanspan.push.internal.SubscribedName.Subscription;
import org.lanspan.wire.Arrears;
import org.lanspan.wire.Rdata;
import org.lanspan.wire.dso.DsoChannel;
import org.lanspan.wire.dso.DsoMessage;
import org.lanspan.wire.dso.DsoServer;
import org.lanspan.wire.dso.Tlv;
import org.lanspan.wire.dso.Usage;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.xbill.DNS.DClass;
import org.xbill.DNS.DNSInput;
import org.xbill.DNS.Name;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;
import org.xbill.DNS.WireParseException;

/**
 * Handles one DNS Push client's connection: SUBSCRIBE, UNSUBSCRIBE, RECONFIRM and the PUSH messages
 * to it.
 */
final class PushSession implements SessionHandler.Listener, DsoServer.Service, Arrears.Subscriber {
  /** With this much unsent, changes wait and merge, so a slow reader costs no more than this. */
  static final int HOLD_AT_BYTES = 32 * 1024;

  private static final Logger LOG = LoggerFactory.getLogger(PushSession.class);

  private final PushServer server;
  private final Session session;
  private final DsoServer dso;
  private final Map<Integer, Subscription> subscriptions = new HashMap<>(2);
  private final Map<Name, SubscribedName> byName = new HashMap<>(2);
  private final Set<SubscribedName> changed = new LinkedHashSet<>(2);
  private boolean admitted;
  private boolean held;

  /** Why the session ends once its last changes are sent. */
  private OptionalInt dismissal = OptionalInt.empty();

  PushSession(PushServer server, Session session) {
    this.server = server;
    this.session = session;
    dso = new DsoServer(server.clock, DsoChannel.of(session), this);
  }

  @Override
  public void received(byte[] message) {
    dso.received(message);
  }

  @Override
  public void receivedOther(byte[] message) {
    dso.receivedOther(message);
  }

  @Override
  public void answeredOther() {
    dso.noteActivity();
  }

  @Override
  public void drained() {
    held = false;
    if (!changed.isEmpty()) {
      server.flushSoon(this);
    }
  }

  @Override
  public void shuttingDown() {
    dso.shutDown(Rcode.NOERROR, server.nextReturnDelay());
    release();
  }

  @Override
  public void closed() {
    server.stalled += held ? 1 : 0;
    dso.closed();
    release();
  }

  @Override
  public boolean active() {
    return !subscriptions.isEmpty() || session.outstanding() > 0;
  }

  @Override
  public boolean admits() {
    admitted = admitted || server.sessions.take(address());
    server.sessionsRefused += admitted ? 0 : 1;
    return admitted;
  }

  @Override
  public void established() {
    session.takeOverTimers();
  }

  @Override
  public void aborted(String reason) {
    server.aborted++;
    LOG.debug("Reset the session of {}: {}", Addresses.text(session.remote()), reason);
    release();
  }

  @Override
  public Usage usage(int type) {
    return switch (type) {
      case PushTlv.SUBSCRIBE -> Usage.REQUEST;
      case PushTlv.UNSUBSCRIBE -> Usage.UNIDIRECTIONAL;
      case PushTlv.RECONFIRM -> Usage.EITHER; // A request in the drafts that early clients speak.
      case PushTlv.PUSH -> Usage.FORBIDDEN;
      default -> Usage.UNKNOWN;
    };
  }

  @Override
  public void received(DsoMessage message) throws WireParseException {
    DNSInput in = message.primary().input();
    if (message.primary().type() == PushTlv.UNSUBSCRIBE) {
      int id = in.readU16();
      require(in.remaining() == 0, "bytes follow the message ID");
      unsubscribe(id);
      return;
    }
    Name name = new Name(in);
    int type = in.readU16();
    int dclass = in.readU16();
    if (message.primary().type() == PushTlv.SUBSCRIBE) {
      require(in.remaining() == 0, "bytes follow the question");
      require(PushTlv.isData(type) || type == Type.ANY, "not a type of data");
      subscribe(message, name, type, dclass);
    } else {
      require(PushTlv.isData(type) && dclass != DClass.ANY, "not one record");
      reconfirm(
          message, Rdata.toRecord(name, type, dclass, 0, Rdata.read(type, in, in.remaining())));
    }
  }

  /** Sends what has changed, as far as the client keeps up. */
  void flush(Function<RecordSetChange, List<byte[]>> sharedMessages) {
    if (changed.size() == 1 && hasRoom()) {
      sharedMessages.apply(takeOldestChange()).forEach(this::push);
    } else if (changed.size() > 1) {
      PushWriter writer = server.writer(this::push);
      while (!changed.isEmpty() && hasRoom()) {
        takeOldestChange().notifications().forEach(writer::add);
      }
      writer.finish();
    }
    held = !changed.isEmpty();
    if (held) {
      server.arrears.add(this);
    } else {
      server.arrears.remove(this);
    }
    dismissal.ifPresent(this::dismiss);
  }

  @Override
  public List<List<Record>> outdated() {
    return changed.stream().map(SubscribedName::told).toList();
  }

  @Override
  public void drop() {
    server.stalled++;
    dismiss(Rcode.SERVFAIL);
  }

  private void dismiss(int rcode) {
    dso.dismiss(rcode, server.nextReturnDelay());
    release();
  }

  private boolean hasRoom() {
    return session.queuedBytes() < HOLD_AT_BYTES;
  }

  private RecordSetChange takeOldestChange() {
    Iterator<SubscribedName> oldest = changed.iterator();
    SubscribedName subscribed = oldest.next();
    oldest.remove();
    return subscribed.advance();
  }

  private void push(byte[] message) {
    server.pushes++;
    dso.send(message);
  }

  private void subscribe(DsoMessage request, Name name, int type, int dclass) {
    SubscribedName subscribed = byName.get(name);
    if (subscriptions.containsKey(request.id())
        || (subscribed != null && subscribed.has(type, dclass))) {
      dso.abort("a SUBSCRIBE repeated an active question or message ID");
      return;
    }
    int rcode = start(request.id(), name, type, dclass);
    server.subscriptionsRefused += rcode == Rcode.NOERROR ? 0 : 1;
    respond(request, rcode);
  }

  private int start(int id, Name name, int type, int dclass) {
    Authority authority = server.authority;
    if (session.transport() != Transport.TLS) {
      return Rcode.REFUSED;
    } else if (authority == null) {
      return Rcode.SERVFAIL;
    } else if ((dclass != DClass.IN && dclass != DClass.ANY) || authority.apexOf(name).isEmpty()) {
      return Rcode.NOTAUTH;
    } else if (!admits()) {
      return Rcode.SERVFAIL;
    } else if (!server.subscriptions.take(address())) {
      server.subscriptionsOverLimit++;
      return Rcode.SERVFAIL;
    }
    Subscription subscription = byName.computeIfAbsent(name, SubscribedName::new).add(type, dclass);
    subscriptions.put(id, subscription);
    SubscriptionWatcher watcher = new SubscriptionWatcher(authority, subscription);
    subscription.watch = authority.watch(new Query(name, type, session.client()), watcher);
    watcher.started = true;
    if (watcher.rcode != Rcode.NOERROR) {
      unsubscribe(id);
    }
    return watcher.rcode;
  }

  /** One that matches nothing is ignored (RFC 8765 §6.4.1). */
  private void unsubscribe(int id) {
    Subscription subscription = subscriptions.remove(id);
    if (subscription == null) {
      return;
    }
    subscription.watch.cancel();
    server.subscriptions.release(address());
    SubscribedName subscribed = subscription.owner();
    subscribed.remove(subscription);
    if (subscribed.isEmpty()) {
      byName.remove(subscribed.name);
      changed.remove(subscribed);
    } else {
      noteChange(subscribed);
    }
  }

  private void reconfirm(DsoMessage message, Record record) {
    int rcode = Rcode.NOERROR;
    if (session.transport() != Transport.TLS) {
      rcode = Rcode.REFUSED;
    } else if (!admits()) {
      rcode = Rcode.SERVFAIL;
    } else if (server.authority != null && record.getDClass() == DClass.IN) {
      server.authority.reconfirm(record, session.client());
      server.reconfirms++;
    }
    if (message.id() != 0) {
      respond(message, rcode);
    }
  }

  private void respond(DsoMessage request, int rcode) {
    if (rcode == Rcode.NOERROR) {
      dso.respond(request, rcode);
    } else {
      dso.respond(request, rcode, Tlv.retryDelay(PushTlv.retryDelayMillis(rcode)));
    }
  }

  private void noteChange(SubscribedName subscribed) {
    changed.add(subscribed);
    server.flushSoon(this);
  }

  private void release() {
    List.copyOf(subscriptions.keySet()).forEach(this::unsubscribe);
    if (admitted) {
      admitted = false;
      server.sessions.release(address());
    }
    held = false;
    server.forget(this);
  }

  private InetAddress address() {
    return session.client().address();
  }

  private static void require(boolean wellFormed, String otherwise) throws WireParseException {
    if (!wellFormed) {
      throw new WireParseException(otherwise);
    }
  }

  private final class SubscriptionWatcher implements Watcher {
    private final Authority authority;
    private final Subscription subscription;
    private boolean started;
    private int rcode = Rcode.NOERROR;

    SubscriptionWatcher(Authority authority, Subscription subscription) {
      this.authority = authority;
      this.subscription = subscription;
    }

    @Override
    public void changed(List<Record> records) {
      subscription.records = records;
      noteChange(subscription.owner());
    }

    /**
     * A SUBSCRIBE gets exactly one response (RFC 8765 §6.2), and Apple's client takes a second for
     * a fatal error. So the session ends, and the client learns more when it subscribes again.
     */
    @Override
    public void ended(Answer cause) {
      if (cause instanceof Answer.Refused) {
        boolean ours = authority.apexOf(subscription.owner().name).isPresent();
        rcode = ours ? Rcode.REFUSED : Rcode.NOTAUTH;
      } else {
        rcode = Rcode.SERVFAIL;
      }
      if (started && rcode == Rcode.REFUSED) {
        // Clients keep pushed records for their whole TTL, so removals go first.
        dismissal = OptionalInt.of(rcode);
        changed(List.of());
      } else if (started) {
        dismiss(rcode);
      }
    }
  }
}
