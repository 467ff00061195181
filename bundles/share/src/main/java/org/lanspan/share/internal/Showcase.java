package org.lanspan.share.internal;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Lender;
import org.lanspan.api.mdns.Loan;
import org.lanspan.api.status.StatusItem;
import org.lanspan.wire.Names;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;

/** One route's services and hosts, and their loans on the link that they are shown on. */
final class Showcase {
  /**
   * Time for a host on both links to show that the service is its own too, and needs no goodbye.
   */
  static final long EVICTION_MILLIS = 2000;

  /** Up to this size it grows even while memory is short. */
  private static final int FLOOR_BYTES = 128 * 1024;

  private static final long TYPE_LIST_TTL = 4500;
  private static final int CONTESTED_SHOWN = 10;

  private final Map<Name, SharedService> services = new HashMap<>();
  private final Map<Name, SharedHost> hosts = new HashMap<>();
  private final Scheduler clock;
  private final Lender lender;
  private final Consumer<Name> needsReview;
  private long bytes;
  private long maxBytes;
  private long refused;

  Showcase(Scheduler clock, Lender lender, Consumer<Name> needsReview) {
    this.clock = clock;
    this.lender = lender;
    this.needsReview = needsReview;
  }

  Optional<SharedService> service(Name instance) {
    return Optional.ofNullable(services.get(instance));
  }

  Optional<SharedHost> host(Name name) {
    return Optional.ofNullable(hosts.get(name));
  }

  Collection<SharedService> services() {
    return List.copyOf(services.values());
  }

  SharedService admit(Name instance) {
    return services.computeIfAbsent(instance, SharedService::new);
  }

  void setMaxBytes(long limit) {
    maxBytes = limit;
  }

  /** Sets what the service takes, unless it grows beyond the route's memory. */
  boolean charge(SharedService service, int cost) {
    boolean noRoomForNew = service.bytes == 0 && bytes > FLOOR_BYTES && clock.isMemoryShort();
    if (cost > service.bytes && (noRoomForNew || bytes + cost - service.bytes > maxBytes)) {
      refused++;
      return false;
    }
    bytes += cost - service.bytes;
    service.bytes = cost;
    return true;
  }

  void setHost(SharedService service, @Nullable Name name) {
    SharedHost before = service.host;
    service.host = name == null ? null : hosts.computeIfAbsent(name, SharedHost::new);
    if (service.host != null) {
      service.host.services.add(service);
    }
    if (before != null && !before.equals(service.host)) {
      before.services.remove(service);
      release(before, true);
    }
  }

  /** Lends the service and its host with what is at hand. */
  void show(SharedService service, List<Record> records, List<Record> addresses) {
    Loan loan = service.loan != null ? service.loan : lend(service.instance);
    service.loan = loan;
    SharedHost host = service.host;
    if (host != null) {
      host.loan = host.loan != null ? host.loan : lend(host.name);
      host.loan.update(addresses, List.of());
    }
    if (host != null && host.isContested()) {
      if (SharedService.isSilent(loan)) {
        loan.update(records, List.of()); // Lets it tell the device itself from a namesake.
      }
      // Its SRV would send clients to the device that has the name here.
      loan.update(List.of(), List.of());
      if (service.eviction == null) {
        service.eviction = clock.after(EVICTION_MILLIS, loan::withdraw);
      }
      return;
    }
    service.stopEviction();
    List<Record> shared = new ArrayList<>(service.pointers.values());
    if (!shared.isEmpty()) {
      Name type = Shape.typeOf(service.instance);
      shared.add(new PTRRecord(Names.TYPE_LIST, DClass.IN, TYPE_LIST_TTL, type));
    }
    loan.update(records, shared);
    service.ended.forEach(loan::retract);
  }

  /** Ends the service's loan, and its host's if it was the last. */
  void hide(SharedService service, boolean goodbye) {
    service.stopEviction();
    end(service.loan, goodbye);
    service.loan = null;
    if (service.host != null) {
      release(service.host, goodbye);
    }
  }

  void remove(SharedService service, boolean goodbye) {
    hide(service, goodbye);
    setHost(service, null);
    charge(service, 0);
    services.remove(service.instance);
  }

  void describe(StatusItem.Builder item) {
    List<SharedService> lent = services.values().stream().filter(it -> it.loan != null).toList();
    long silenced = lent.stream().filter(SharedService::isSilenced).count();
    item.counter("refused_services", refused)
        .gauge("shared_services", lent.size() - silenced)
        .gauge("yielded_services", silenced)
        .gauge("bytes", bytes)
        .gauge("limit_bytes", maxBytes);
    lent.stream()
        .flatMap(Showcase::contestedName)
        .distinct()
        .sorted()
        .limit(CONTESTED_SHOWN)
        .forEach(
            name ->
                item.problem(
                    "%s is not shared: that name is in use on link %s"
                        .formatted(Names.text(name), lender.linkName())));
  }

  /** A host on both links that offers the service on both is as it should be. */
  private static Stream<Name> contestedName(SharedService service) {
    Loan.Standing standing = service.loan == null ? null : service.loan.standing();
    if (standing == Loan.Standing.CONTESTED) {
      return Stream.of(service.instance);
    }
    return standing != Loan.Standing.YIELDED && service.host != null && service.host.isContested()
        ? Stream.of(service.host.name)
        : Stream.empty();
  }

  private Loan lend(Name name) {
    return lender.lend(name, () -> needsReview.accept(name));
  }

  private void release(SharedHost host, boolean goodbye) {
    if (host.services.stream().allMatch(service -> service.loan == null)) {
      end(host.loan, goodbye);
      host.loan = null;
    }
    if (host.services.isEmpty()) {
      hosts.remove(host.name);
    }
  }

  private static void end(@Nullable Loan loan, boolean goodbye) {
    if (loan != null) {
      if (goodbye) {
        loan.withdraw();
      }
      loan.cancel();
    }
  }
}
