package org.lanspan.update.internal;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.lanspan.api.health.ItemState;
import org.lanspan.api.health.StatusReport;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.link.RateLimiter;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.status.StatusSource;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Apex;
import org.lanspan.api.zone.Client;
import org.lanspan.api.zone.Query;
import org.lanspan.api.zone.Zone;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/**
 * Tests which links, zones and listeners work, for a {@link HealthSnapshot}. It sends nothing to
 * any link.
 */
final class ServiceHealthCheck {
  private static final int LOOP_SECONDS = 10;
  private static final int REPLY_MILLIS = 1000;

  private final BundleContext context;
  private final List<ServiceReference<?>> acquired = new ArrayList<>();

  // Written on the loop, and read once that is done.
  private final List<String> working = new ArrayList<>();
  private final List<String> failed = new ArrayList<>();
  private final List<String> listeners = new ArrayList<>();
  private final List<Name> apexes = new ArrayList<>();

  ServiceHealthCheck(BundleContext context) {
    this.context = context;
  }

  void examine(HealthSnapshot health) {
    try {
      for (EventLoop loop : getServices(EventLoop.class)) {
        CompletableFuture.runAsync(checks(), loop).get(LOOP_SECONDS, SECONDS);
      }
      health.working().addAll(working);
      health.failed().addAll(failed);
      if (!apexes.isEmpty() && listeners.stream().anyMatch(at -> replies(at, apexes.get(0)))) {
        health.working().add("the DNS server's answer over UDP");
      }
    } catch (ExecutionException | RejectedExecutionException | TimeoutException e) {
      health.waiting().add(HealthSnapshot.LOOP_IS_STUCK);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      acquired.forEach(context::ungetService);
    }
  }

  /** The services are fetched here, since the loop may not call the framework. */
  private Runnable checks() {
    List<Runnable> checks =
        List.of(
            checkOfAll(MulticastLink.class, this::checkLink),
            checkOfAll(Querier.class, it -> working.add("the querier of " + it.linkName())),
            checkOfAll(
                RateLimiter.class, it -> working.add("the rate limiter of " + it.linkName())),
            checkOfAll(Zone.class, this::checkZone),
            checkOfAll(StatusSource.class, this::checkListeners));
    return () -> checks.forEach(Runnable::run);
  }

  private <S> Runnable checkOfAll(Class<S> type, Consumer<S> check) {
    List<S> services = getServices(type);
    return () -> {
      for (S service : services) {
        try {
          check.accept(service);
        } catch (RuntimeException | LinkageError e) {
          failed.add("a service throws " + e);
        }
      }
    };
  }

  private void checkLink(MulticastLink link) {
    if (link.state() instanceof LinkState.Up) {
      working.add("the link " + link.linkName());
    }
  }

  /** No zone has an address for _tcp, and each knows that at once. */
  private void checkZone(Zone zone) {
    for (Apex apex : zone.apexes()) {
      if (apex.role() == Apex.Role.SERVICES) {
        apexes.add(apex.name());
        Name name = Name.fromConstantString("_tcp." + apex.name());
        Query query = new Query(name, Type.A, new Client(InetAddress.getLoopbackAddress(), true));
        zone.answer(apex, query, answer -> checkAnswer(apex, answer)).cancel();
      }
    }
  }

  private void checkAnswer(Apex apex, Answer answer) {
    if (!(answer instanceof Answer.Failed)) {
      working.add("the zone " + apex.name().toString(true));
    }
  }

  private void checkListeners(StatusSource source) {
    for (var listener : new StatusReport(source.status()).listeners().toList()) {
      if (listener.is(ItemState.Listener.LISTENING)) {
        listeners.add(listener.name());
        working.add("the listener " + listener.name());
      }
    }
  }

  private static boolean replies(String listener, Name apex) {
    byte[] query = Message.newQuery(Record.newRecord(apex, Type.SOA, DClass.IN)).toWire();
    try (DatagramSocket socket = new DatagramSocket()) {
      socket.connect(Addresses.parseEndpoint(listener));
      socket.setSoTimeout(REPLY_MILLIS);
      socket.send(new DatagramPacket(query, query.length));
      socket.receive(new DatagramPacket(query, query.length));
      return true;
    } catch (IOException | IllegalArgumentException e) {
      return false;
    }
  }

  private <S> List<S> getServices(Class<S> type) {
    List<S> services = new ArrayList<>();
    try {
      for (ServiceReference<S> reference : context.getServiceReferences(type, null)) {
        S service = context.getService(reference);
        if (service != null) {
          acquired.add(reference);
          services.add(service);
        }
      }
    } catch (InvalidSyntaxException e) {
      throw new IllegalStateException(e);
    }
    return services;
  }
}
